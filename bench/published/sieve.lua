local function sieve(size)
  local flags, primes = {}, 0
  for i = 1, size do flags[i] = true end
  for i = 2, size do
    if flags[i] then
      primes = primes + 1
      for k = i + i, size, i do flags[k] = false end
    end
  end
  return primes
end
local result
for _ = 1, 1800 do result = sieve(5000) end
print(result)
