local counts, seed = {}, 1
for _ = 1, 5000000 do
  seed = seed * 48271 % 2147483647
  local key = 7919 * (seed % 50000)
  local count = counts[key]
  if not count then counts[key] = 1 elseif count == 9 then counts[key] = nil else counts[key] = count + 1 end
end
local sum = 0
for _, count in pairs(counts) do sum = sum + count end
print(sum)
