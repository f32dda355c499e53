local function halves(items, left, right)
  if items then return halves(items[2], { items[1], right }, left) end
  return left, right
end
local function merged(a, b)
  if not (a and b) then return a or b end
  if b[1] < a[1] then return { b[1], merged(a, b[2]) } end
  return { a[1], merged(a[2], b) }
end
local function merge_sort(items)
  if not items[2] then return items end
  local left, right = halves(items)
  return merged(merge_sort(left), merge_sort(right))
end
local function subsets(low, high)
  if low == high then return { false } end
  local others, all = subsets(low + 1, high), {}
  for i, other in ipairs(others) do all[i] = { low, other } end
  for _, other in ipairs(others) do all[#all + 1] = other end
  return all
end
local function from(n) return { n, function() return from(n + 1) end } end
local function stream_map(f, stream) return { f(stream[1]), function() return stream_map(f, stream[2]()) end } end
local total = 0
for round = 1, 129 do
  local items
  for i = 499, 0, -1 do items = { i * i * round % 1009, items } end
  items = merge_sort(items)
  for _ = 1, 100 do items = items[2] end
  total = total + items[1]
  for _, subset in ipairs(subsets(round, round + 9)) do
    local sum = 0
    while subset do sum, subset = sum + subset[1], subset[2] end
    if sum % 3 == 0 then total = total + 1 end
  end
  local stream = stream_map(function(n) return 3 * n end, from(round))
  for _ = 1, 1000 do total, stream = total + stream[1], stream[2]() end
end
print(total)
