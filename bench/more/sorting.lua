local function checksum(seed)
  local records = {}
  for n = 50000, 1, -1 do
    records[#records + 1] = { seed, n }
    seed = seed * 48271 % 2147483647
  end
  table.sort(records, function(a, b) return a[1] < b[1] end)
  local sum = 0
  for i = 1, #records do sum = (sum * 31 + records[i][2]) % 1000003 end
  return sum
end
local total = 0
for seed = 1, 10 do total = total + checksum(seed) end
print(total)
