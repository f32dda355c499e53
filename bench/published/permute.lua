local calls
local function swap(v, i, j) v[i], v[j] = v[j], v[i] end
local function permute(v, n)
  calls = calls + 1
  if n > 0 then
    permute(v, n - 1)
    for i = n, 1, -1 do
      swap(v, n, i)
      permute(v, n - 1)
      swap(v, n, i)
    end
  end
end
for _ = 1, 400 do
  calls = 0
  permute({ 0, 0, 0, 0, 0, 0 }, 6)
end
print(calls)
