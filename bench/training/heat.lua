local function make_grid(size, f)
  local grid = {}
  for i = 1, size do
    grid[i] = {}
    for j = 1, size do grid[i][j] = f(i - 1, j - 1) end
  end
  return grid
end
local function relax(plate, size)
  for i = 2, size - 1 do
    local above, row, below = plate[i - 1], plate[i], plate[i + 1]
    for j = 2, size - 1 do row[j] = 0.25 * (above[j] + below[j] + row[j - 1] + row[j + 1]) end
  end
end
local function eliminate(m, size)
  for k = 1, size do
    for i = k + 1, size do
      local factor = m[i][k] / m[k][k]
      for j = k, size do m[i][j] = m[i][j] - factor * m[k][j] end
    end
  end
end
local plate = make_grid(100, function(i) return i == 0 and 100.0 or 0.0 end)
local system = make_grid(220, function(i, j) return i == j and 300.0 or i * j % 17 / 16.0 end)
local trace = 0.0
for _ = 1, 400 do relax(plate, 100) end
eliminate(system, 220)
for i = 1, 220 do trace = trace + system[i][i] end
print(math.floor(1000 * plate[21][51]) .. " " .. math.floor(trace))
