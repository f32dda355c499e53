local function heap_add(heap, timer)
  local i = heap.size + 1
  heap.size = i
  while i > 1 and timer[1] < heap[(i // 2)][1] do
    heap[i] = heap[(i // 2)]
    i = (i // 2)
  end
  heap[i] = timer
end
local function heap_take(heap)
  local size, first = heap.size, heap[1]
  local timer = heap[size]
  heap[size] = nil
  size = size - 1
  heap.size = size
  local i = 1
  while size > 0 do
    local child = 2 * i
    if child < size and heap[child + 1][1] < heap[child][1] then child = child + 1 end
    if child <= size and heap[child][1] < timer[1] then heap[i], i = heap[child], child else heap[i] = timer break end
  end
  return first
end
local heap, check = { size = 0 }, 0
for id = 0, 4999 do heap_add(heap, { id * 37 % 1009, id }) end
for _ = 1, 250000 do
  local timer = heap_take(heap)
  local due, id = timer[1], timer[2]
  check = (check * 31 + id) % 1000003
  heap_add(heap, { due + 1 + id * due % 997, id })
end
print(check)
