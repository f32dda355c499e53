local towns = 30000
local function leader(parents, town)
  local parent = parents[town]
  if parent == town then return town end
  local top = leader(parents, parent)
  parents[town] = top
  return top
end
local function link(links, from, to, cost)
  links[from] = links[from] or {}
  table.insert(links[from], { to, cost })
end
local function cheapest(cables)
  local parents, links = {}, {}
  for town = 0, towns - 1 do parents[town] = town end
  table.sort(cables, function(a, b) return a.cost < b.cost end)
  for _, cable in ipairs(cables) do
    local a, b = leader(parents, cable.from), leader(parents, cable.to)
    if a ~= b then
      parents[a] = b
      link(links, cable.from, cable.to, cable.cost)
      link(links, cable.to, cable.from, cable.cost)
    end
  end
  return links
end
local function push(heap, item)
  local i = #heap + 1
  while i > 1 and item[2] < heap[(i // 2)][2] do heap[i], i = heap[(i // 2)], (i // 2) end
  heap[i] = item
end
local function pop(heap)
  local first, item, i = heap[1], table.remove(heap), 1
  while #heap > 0 do
    local child = 2 * i
    if child < #heap and heap[child + 1][2] < heap[child][2] then child = child + 1 end
    if child <= #heap and heap[child][2] < item[2] then heap[i], i = heap[child], child else heap[i] = item break end
  end
  return first
end
local function farthest(links)
  local queue, seen, far = { { 0, 0 } }, {}, 0
  while #queue > 0 do
    local item = pop(queue)
    seen[item[1]], far = true, item[2]
    for _, edge in ipairs(links[item[1]]) do
      if not seen[edge[1]] then push(queue, { edge[1], far + edge[2] }) end
    end
  end
  return far
end
local cables = {}
for i = 0, 99999 do cables[i + 1] = { from = i % towns, to = (i * i + (i // 7)) % towns, cost = i * 7919 % 100003 } end
print(farthest(cheapest(cables)))
