local function height(node) return node and node.height or 0 end
local function measured(node)
  node.height = 1 + math.max(height(node.left), height(node.right))
  return node
end
local function rotate(node, from, to)
  local top = node[from]
  node[from] = top[to]
  top[to] = measured(node)
  return measured(top)
end
local function lift(node, from, to)
  local child = node[from]
  if height(child[from]) < height(child[to]) then node[from] = rotate(child, to, from) end
  return rotate(node, from, to)
end
local function balanced(node)
  local tilt = height(node.left) - height(node.right)
  if tilt > 1 then return lift(node, "left", "right") elseif tilt < -1 then return lift(node, "right", "left") end
  return measured(node)
end
local function add(node, key)
  if not node then return { key = key, count = 1, height = 1, left = false, right = false } end
  if key < node.key then node.left = add(node.left, key) return balanced(node) end
  if key > node.key then node.right = add(node.right, key) return balanced(node) end
  node.count = node.count + 1
  return node
end
local function weigh(node, depth)
  if not node then return 0 end
  return depth * node.count + weigh(node.left, depth + 1) + weigh(node.right, depth + 1)
end
local sum = 0
for round = 1, 60 do
  local tree
  for i = 0, 1499 do tree = add(tree, i * i * round % 4099) end
  sum = sum + weigh(tree, 1)
end
print(sum)
