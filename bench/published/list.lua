local function make_list(length)
  if length > 0 then return { value = length, next = make_list(length - 1) } end
  return false
end
local function length(element) return element and 1 + length(element.next) or 0 end
local function shorter(x, y)
  while y do
    if not x then return true end
    x, y = x.next, y.next
  end
  return false
end
local function tail(x, y, z)
  if shorter(y, x) then return tail(tail(x.next, y, z), tail(y.next, z, x), tail(z.next, x, y)) end
  return z
end
local result
for _ = 1, 800 do result = length(tail(make_list(15), make_list(10), make_list(6))) end
print(result)
