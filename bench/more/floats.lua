local function inside(cr, ci, zr, zi, n)
  local rr, ii = zr * zr, zi * zi
  if rr + ii > 4.0 then return false end
  if n == 0 then return true end
  return inside(cr, ci, rr - ii + cr, 2.0 * zr * zi + ci, n - 1)
end
local size, count = 500, 0
for y = 0, size - 1 do
  local ci = 2.0 * y / size - 1.0
  for x = 0, size - 1 do
    if inside(2.0 * x / size - 1.5, ci, 0.0, 0.0, 100) then count = count + 1 end
  end
end
print(count)
