local seed, nodes, tree
local function random() seed = (seed * 1309 + 13849) % 65536 return seed end
local function build(depth)
  nodes = nodes + 1
  if depth == 1 then
    local leaf = {}
    for i = 1, random() % 10 + 1 do leaf[i] = false end
    return leaf
  end
  local node = { false, false, false, false }
  for i = 1, 4 do node[i] = build(depth - 1) end
  return node
end
for _ = 1, 100 do
  seed, nodes = 74755, 0
  tree = build(7)
end
print(nodes)
