local regions, seed = { "north", "south", "east", "west", "centre", "overseas" }, 2024
local function random(n) seed = seed * 48271 % 2147483647 return seed % n end
local function make_order()
  return { region = regions[random(6) + 1], month = 1 + random(12), product = string.format("SKU-%04d", random(800)),
    customer = "customer " .. random(9000), quantity = 1 + random(9), cents = 99 + random(20000) }
end
local function summarise(key_of, orders)
  local groups, all = {}, {}
  for _, order in ipairs(orders) do
    local key, amount = key_of(order), order.quantity * order.cents
    if not groups[key] then groups[key] = { key = key, orders = 0, total = 0, largest = 0 } end
    local group = groups[key]
    group.orders = group.orders + 1
    group.total = group.total + amount
    group.largest = math.max(group.largest, amount)
  end
  for _, group in pairs(groups) do all[#all + 1] = group end
  return all
end
local function before(a, b)
  if a.total == b.total then return a.key < b.key end
  return a.total > b.total
end
local orders, large, lines, check = {}, {}, {}, 0
local function report(key_of, chosen)
  local groups = summarise(key_of, chosen)
  table.sort(groups, before)
  for _, g in ipairs(groups) do
    lines[#lines + 1] = string.format("%s: %d orders, %.2f in all, at most %d", g.key, g.orders, g.total / 100.0, g.largest)
  end
end
for i = 1, 120000 do orders[i] = make_order() end
for _, order in ipairs(orders) do
  if order.quantity > 5 then large[#large + 1] = order end
end
report(function(order) return order.region .. "/" .. order.month end, orders)
report(function(order) return order.product end, orders)
report(function(order) return order.customer end, orders)
report(function(order) return order.product .. " " .. order.region end, large)
for _, line in ipairs(lines) do check = (check * 31 + #line) % 1000003 end
print(#lines .. " " .. check)
