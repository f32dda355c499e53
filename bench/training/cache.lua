local function fetch(cache, ring, key, at)
  if cache[key] then return false end
  cache[ring[at] or -1] = nil
  ring[at], cache[key] = key, key * 2
  return true
end
local function misses(count, size)
  local cache, ring, seed, missed = {}, {}, 11, 0
  for _ = 1, count do
    seed = seed * 16807 % 2147483647
    if fetch(cache, ring, 1000 * (seed % 173) + 1000003 * ((seed // 173) % 120), missed % size) then missed = missed + 1 end
  end
  return missed
end
local function wander(steps)
  local seen, count, x, y, seed = {}, 0, 0, 0, 5
  for _ = 1, steps do
    seed = seed * 16807 % 2147483647
    local way = (seed // 64) % 4
    if way == 0 then x = x + 1 elseif way == 1 then x = x - 1 elseif way == 2 then y = y + 1 else y = y - 1 end
    local place = x .. "," .. y
    if not seen[place] then count = count + 1 end
    seen[place] = true
  end
  return count
end
print(misses(1500000, 15000) .. " " .. wander(200000))
