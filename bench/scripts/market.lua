local function make_random(seed)
  return function(n) seed = seed * 48271 % 2147483647 return seed % n end
end
local function make_meter()
  local count, total, worst = 0, 0, 0
  return {
    record = function(x)
      count, total = count + 1, total + x
      if x > worst then worst = x end
    end,
    summary = function() return string.format("%d/%d/%d", count, total, worst) end,
  }
end
local function make_shopper(arrived, items, on_leaving)
  return {
    scan = function(count) items = items - count return items <= 0 end,
    leave = function(now) on_leaving(now - arrived) end,
  }
end
local function make_till(speed)
  local queue, waiting = {}, 0
  return {
    length = function() return waiting end,
    enter = function(shopper)
      queue[#queue + 1] = shopper
      waiting = waiting + 1
    end,
    tick = function(now)
      if queue[1] and queue[1].scan(speed) then
        table.remove(queue, 1).leave(now)
        waiting = waiting - 1
      end
    end,
  }
end
local function shortest(tills)
  local best = tills[1]
  for i = 2, #tills do
    if tills[i].length() < best.length() then best = tills[i] end
  end
  return best
end
local function simulate(minutes)
  local random, waits, crowds, tills = make_random(99), make_meter(), make_meter(), {}
  for i = 0, 7 do tills[i + 1] = make_till(3 + i % 4) end
  for now = 0, minutes - 1 do
    for _ = 1, random(4) do shortest(tills).enter(make_shopper(now, 1 + random(40), waits.record)) end
    for _, till in ipairs(tills) do till.tick(now) end
    local sum = 0
    for _, till in ipairs(tills) do sum = sum + till.length() end
    crowds.record(sum)
  end
  return waits.summary() .. " " .. crowds.summary()
end
print(simulate(90000))
