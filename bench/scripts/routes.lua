local side, directions = 220, { { 1, 0 }, { 0, 1 }, { -1, 0 }, { 0, -1 } }
local function make_map(seed)
  local grid = {}
  for y = 1, side do
    local row = {}
    for x = 1, side do
      seed = seed * 48271 % 2147483647
      row[x] = x > 1 and seed % 100 < 22 and 0 or 1 + seed % 9
    end
    grid[y] = row
  end
  return grid
end
local function effort_at(grid, x, y) return x >= 1 and x <= side and y >= 1 and y <= side and grid[y][x] or 0 end
local function place(x, y) return y * side + x end
local function total_steps(grid)
  local steps, queue, at, total = { [place(1, 1)] = 0 }, { { 1, 1 } }, 1, 0
  while at <= #queue do
    local x, y = queue[at][1], queue[at][2]
    local here = steps[place(x, y)]
    total = total + here
    for _, d in ipairs(directions) do
      local nx, ny = x + d[1], y + d[2]
      if effort_at(grid, nx, ny) > 0 and not steps[place(nx, ny)] then
        steps[place(nx, ny)] = here + 1
        queue[#queue + 1] = { nx, ny }
      end
    end
    at = at + 1
  end
  return total
end
local function push(heap, item)
  local i = #heap + 1
  while i > 1 and item[1] < heap[(i // 2)][1] do
    heap[i] = heap[(i // 2)]
    i = (i // 2)
  end
  heap[i] = item
end
local function pop(heap)
  local first = heap[1]
  local item = table.remove(heap)
  local size, i = #heap, 1
  while 2 * i <= size do
    local child = 2 * i
    if child < size and heap[child + 1][1] < heap[child][1] then child = child + 1 end
    if heap[child][1] >= item[1] then break end
    heap[i] = heap[child]
    i = child
  end
  if size > 0 then heap[i] = item end
  return first
end
local function total_effort(grid)
  local best, open, total = { [place(1, 1)] = 0 }, { { 0, 1, 1 } }, 0
  while #open > 0 do
    local item = pop(open)
    local effort, x, y = item[1], item[2], item[3]
    if effort == best[place(x, y)] then
      total = total + effort
      for _, d in ipairs(directions) do
        local nx, ny = x + d[1], y + d[2]
        local step = effort_at(grid, nx, ny)
        if step > 0 and effort + step < (best[place(nx, ny)] or 1000000) then
          best[place(nx, ny)] = effort + step
          push(open, { effort + step, nx, ny })
        end
      end
    end
  end
  return total
end
local grids, steps, effort = {}, 0, 0
for seed = 1, 4 do grids[seed] = make_map(seed) end
for _, grid in ipairs(grids) do steps = steps + total_steps(grid) end
for _, grid in ipairs(grids) do effort = effort + total_effort(grid) end
print(steps .. " " .. effort)
