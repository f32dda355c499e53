local function make_strand(length)
  local seed, bases = 42, {}
  for i = 1, length do
    seed = (seed * 3877 + 29573) % 139968
    local p = seed / 139968.0
    bases[i] = p < 0.302954942668 and "A" or p < 0.5009432431601 and "C" or p < 0.6984905497992 and "G" or "T"
  end
  local chunks = {} -- Some Luas cannot join so many strings at once.
  for i = 1, length, 1000 do chunks[#chunks + 1] = table.concat(bases, "", i, math.min(i + 999, length)) end
  return table.concat(chunks)
end
local function count_fragments(strand, k)
  local counts, sub = {}, string.sub
  for i = 1, #strand - k + 1 do
    local fragment = sub(strand, i, i + k - 1)
    counts[fragment] = (counts[fragment] or 0) + 1
  end
  return counts
end
local function commonest(strand, k)
  local counts, ranked = count_fragments(strand, k), {}
  for fragment in pairs(counts) do ranked[#ranked + 1] = fragment end
  table.sort(ranked, function(a, b) if counts[a] == counts[b] then return a < b end return counts[a] > counts[b] end)
  return string.format("%s=%.3f", ranked[1], 100.0 * counts[ranked[1]] / (#strand - k + 1))
end
local strand = make_strand(300000)
local results = { commonest(strand, 1), commonest(strand, 2) }
for _, fragment in ipairs({ "GGT", "GGTA", "GGTATT", "GGTATTTTAATT", "GGTATTTTAATTTATAGT" }) do
  results[#results + 1] = count_fragments(strand, #fragment)[fragment] or 0
end
print(table.concat(results, " "))
