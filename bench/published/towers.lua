local moves
local function push_disk(piles, disk, pile)
  local top = piles[pile]
  if top and disk.size >= top.size then error("a disk on a smaller one") end
  disk.next = top
  piles[pile] = disk
end
local function pop_disk(piles, pile)
  local top = piles[pile]
  if not top then error("an empty pile") end
  piles[pile] = top.next
  top.next = false
  return top
end
local function move_top(piles, from, to)
  push_disk(piles, pop_disk(piles, from), to)
  moves = moves + 1
end
local function move_disks(piles, count, from, to)
  if count == 1 then return move_top(piles, from, to) end
  local other = 6 - from - to
  move_disks(piles, count - 1, from, other)
  move_top(piles, from, to)
  return move_disks(piles, count - 1, other, to)
end
for _ = 1, 250 do
  local piles = { false, false, false }
  for i = 0, 13 do push_disk(piles, { size = 13 - i, next = false }, 1) end
  moves = 0
  move_disks(piles, 13, 1, 2)
end
print(moves)
