local state = 2463534242

local function next_random(limit)
  local x = state
  local left = x * 8192 % 4294967296
  x = (x ~ left)
  local right = (x // 131072)
  x = (x ~ right)
  left = x * 32 % 4294967296
  state = (x ~ left)
  return state % limit
end

local function shuffle(cards)
  for i = 2, #cards do
    local j = next_random(i) + 1
    cards[i], cards[j] = cards[j], cards[i]
  end
end

local function put_in_order(cards)
  local moves = 0
  for i = 2, #cards do
    local card, j = cards[i], i
    while j > 1 and cards[j - 1] > card do
      cards[j] = cards[j - 1]
      j = j - 1
      moves = moves + 1
    end
    cards[j] = card
  end
  return moves
end

local function descents(link)
  local count = 0
  while link.next do
    local following = link.next
    if link.card > following.card then count = count + 1 end
    link = following
  end
  return count
end

local cards, total = {}, 0
for i = 1, 52 do cards[i] = i - 1 end
for _ = 1, 8000 do
  shuffle(cards)
  local chain
  for _, card in ipairs(cards) do chain = { card = card, next = chain } end
  total = total + descents(chain) + put_in_order(cards)
end
print(total)
