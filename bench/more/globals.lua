longest = 0
start = 1
while start < 100000 do
  n = start
  steps = 1
  while n ~= 1 do
    if n % 2 == 0 then n = (n // 2) else n = n * 3 + 1 end
    steps = steps + 1
  end
  if steps > longest then longest = steps end
  start = start + 1
end
print(longest)
