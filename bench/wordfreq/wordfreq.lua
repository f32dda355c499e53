-- The twin of examples/wordfreq.l. Bytes above 127 are the accented letters of the text.
local counts = {}
for line in io.lines() do
  for word in line:lower():gmatch("[%a\128-\255]+") do
    counts[word] = (counts[word] or 0) + 1
  end
end

local words = {}
for word in pairs(counts) do words[#words + 1] = word end
table.sort(words, function(a, b)
  if counts[a] == counts[b] then return a < b end
  return counts[a] > counts[b]
end)
for i = 1, math.min(10, #words) do
  print(string.format("%7d %s", counts[words[i]], words[i]))
end
