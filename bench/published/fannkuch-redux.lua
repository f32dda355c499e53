local function flips(order, copy)
  for i = 1, #order do copy[i] = order[i] end
  local count = 0
  while copy[1] ~= 1 do
    local i, j = 1, copy[1]
    while i < j do
      copy[i], copy[j] = copy[j], copy[i]
      i, j = i + 1, j - 1
    end
    count = count + 1
  end
  return count
end
local function next_order(order, turns, r)
  if r > #order then return false end
  local first = order[1]
  for i = 1, r - 1 do order[i] = order[i + 1] end
  order[r] = first
  turns[r] = (turns[r] + 1) % r
  return turns[r] > 0 or next_order(order, turns, r + 1)
end
local n, order, copy, turns, checksum, most, sign = 9, {}, {}, {}, 0, 0, 1
for i = 1, n do order[i], copy[i], turns[i] = i, 0, 0 end
repeat
  local count = flips(order, copy)
  checksum = checksum + sign * count
  if count > most then most = count end
  sign = -sign
until not next_order(order, turns, 2)
print(checksum .. " " .. most)
