local side = 48
local function alive(cells, x, y) return cells[(y + side) % side * side + (x + side) % side + 1] end
local function neighbours(cells, x, y)
  local count = 0
  for dx = -1, 1 do
    for dy = -1, 1 do
      if (dx ~= 0 or dy ~= 0) and alive(cells, x + dx, y + dy) then count = count + 1 end
    end
  end
  return count
end
local function generation(cells)
  local new = {}
  for y = 0, side - 1 do
    for x = 0, side - 1 do
      local count = neighbours(cells, x, y)
      new[#new + 1] = count == 3 or count == 2 and alive(cells, x, y)
    end
  end
  return new
end
local function first_alive(cells, y)
  for x = 0, side - 1 do
    if alive(cells, x, y) then return x end
  end
  return side
end
local cells, check = {}, 0
for i = 0, side * side - 1 do cells[i + 1] = i * i * 7 % 101 < 40 end
for _ = 1, 130 do
  cells = generation(cells)
  for y = 0, side - 1 do check = check + first_alive(cells, y) end
end
print(check)
