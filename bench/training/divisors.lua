local function divisor_sums(limit)
  local sums = {}
  for d = 1, (limit // 2) do
    for multiple = d * 2, limit, d do sums[multiple] = (sums[multiple] or 0) + d end
  end
  return sums
end
local sums, limit, abundant, flags = divisor_sums(400000), 20000, {}, {}
for n = 1, limit - 1 do
  if (sums[n] or 0) > n then abundant[#abundant + 1] = n end
end
for i, a in ipairs(abundant) do
  for j = i, #abundant do
    if a + abundant[j] > limit then break end
    flags[a + abundant[j]] = true
  end
end
local total = sums[360360]
for n = 1, limit - 1 do
  if not flags[n] then total = total + n end
end
print(total)
