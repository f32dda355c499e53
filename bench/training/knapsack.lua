local function best_load(items, capacity)
  local best = {}
  for room = 0, capacity do best[room] = 0 end
  for _, item in ipairs(items) do
    local weight, worth = item[1], item[2]
    for room = capacity, weight, -1 do best[room] = math.max(best[room], worth + best[room - weight]) end
  end
  return best[capacity]
end
local function longest_rise(numbers)
  local lengths, longest = {}, 0
  for i = 1, #numbers do lengths[i] = 1 end
  for i = 2, #numbers do
    for j = 1, i - 1 do
      if numbers[j] < numbers[i] and lengths[j] >= lengths[i] then lengths[i] = lengths[j] + 1 end
    end
  end
  for _, length in ipairs(lengths) do longest = math.max(longest, length) end
  return longest
end
local items, numbers = {}, {}
for i = 0, 399 do items[i + 1] = { 5 + i * 37 % 90, i * i % 211 } end
for i = 0, 3499 do numbers[i + 1] = i * i * 31 % 10007 end
print(best_load(items, 9000) .. " " .. longest_rise(numbers))
