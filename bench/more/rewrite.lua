local function derive(e)
  if e == "x" then return 1 end
  if type(e) ~= "table" then return 0 end
  local op, a, b = e[1], e[2], e[3]
  if op == "+" then return { "+", derive(a), derive(b) } end
  return { "+", { "*", a, derive(b) }, { "*", derive(a), b } }
end
local function reduce(e)
  local op, a, b = e[1], e[2], e[3]
  if op == "+" then
    if a == 0 then return b elseif b == 0 then return a end
  elseif op == "*" then
    if a == 0 or b == 0 then return 0 elseif a == 1 then return b elseif b == 1 then return a end
  end
  return e
end
local function simplify(e)
  if type(e) ~= "table" then return e end
  return reduce({ e[1], simplify(e[2]), simplify(e[3]) })
end
local function size(e)
  if type(e) ~= "table" then return 1 end
  return 1 + size(e[2]) + size(e[3])
end
local function polynomial(n)
  if n == 0 then return 1 end
  return { "+", n, { "*", "x", polynomial(n - 1) } }
end
local sum = 0
for i = 2500, 1, -1 do sum = sum + size(simplify(derive(derive(polynomial(6 + i % 5))))) end
print(sum)
