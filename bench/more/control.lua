-- Lua delays a piece of code by wrapping it in a function.
local function times(n, body)
  while n > 0 do
    body()
    n = n - 1
  end
end
local function either(test, yes, no)
  if test then return yes() end
  return no()
end
local i, sum = 0, 0
times(4000000, function()
  i = i + 1
  either(i % 3 == 0,
    function() sum = (sum + i) % 1000003 end,
    function() sum = sum + 1 end)
end)
print(sum)
