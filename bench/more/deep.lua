local function build(n)
  if n == 0 then return nil end
  return { n, build(n - 1) }
end
local function total(items)
  if items then return items[1] + total(items[2]) end
  return 0
end
local sum = 0
for i = 40, 1, -1 do sum = (sum + total(build(100000 + i))) % 1000003 end
print(sum)
