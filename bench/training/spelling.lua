local function distance(a, b)
  local row = {}
  for j = 0, #b do row[j + 1] = j end
  for i = 1, #a do
    local letter, new = a:byte(i), { row[1] + 1 }
    for j = 1, #b do new[j + 1] = math.min(new[j] + 1, row[j + 1] + 1, row[j] + (letter == b:byte(j) and 0 or 1)) end
    row = new
  end
  return row[#row]
end
local function make_word(n)
  local letters = {}
  for i = 0, 4 + n % 6 do letters[i + 1] = string.char(97 + ((n + 3) * (i + 11) * 7919 // 13) % 9) end
  return table.concat(letters)
end
local words, anagrams, count, total = {}, {}, 0, 0
for n = 0, 39999 do words[n + 1] = make_word(n) end
for _, word in ipairs(words) do
  local letters = {}
  for i = 1, #word do letters[i] = word:sub(i, i) end
  table.sort(letters)
  local key = table.concat(letters)
  if not anagrams[key] then count = count + 1 end
  anagrams[key] = 1 + (anagrams[key] or 0)
end
for i = 501, 600 do
  local word, best = words[i]:reverse(), 99
  for j = 1, 300 do best = math.min(best, distance(word, words[j])) end
  total = total + best
end
print(count .. " " .. total)
