local function partitions(n, largest)
  if n == 0 then return 1 elseif n < 0 or largest == 0 then return 0 end
  return partitions(n - largest, largest) + partitions(n, largest - 1)
end
local function choose(n, k)
  if k < 1 or k == n then return 1 end
  return choose(n - 1, k - 1) + choose(n - 1, k)
end
local function gcd(a, b) if b == 0 then return a end return gcd(b, a % b) end
local function coprimes(n)
  local count = 0
  for i = 1, n do
    if gcd(n, i) == 1 then count = count + 1 end
  end
  return count
end
local digits = 0
for i = 0, 399999 do
  local rest = i
  while rest > 0 do digits, rest = digits + rest % 10, (rest // 10) end
end
print(partitions(45, 45) + choose(23, 11) + coprimes(300007) + digits)
