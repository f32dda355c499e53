local max, min = math.max, math.min
local function make_version(count, skip)
  local lines = {}
  for i = 0, count - 1 do
    if i % skip ~= 0 then lines[#lines + 1] = "line " .. i * i % 211 end
  end
  return lines
end
local function common_lengths(old, new)
  local lengths = {}
  for i = 1, #old + 1 do
    local row = {}
    for j = 1, #new + 1 do row[j] = 0 end
    lengths[i] = row
  end
  for i = 1, #old do
    local above, row, line = lengths[i], lengths[i + 1], old[i]
    for j = 1, #new do row[j + 1] = line == new[j] and above[j] + 1 or max(above[j + 1], row[j]) end
  end
  return lengths
end
local function changes(old, new)
  local lengths, i, j, script = common_lengths(old, new), #old, #new, {}
  while i > 0 or j > 0 do
    if i > 0 and j > 0 and old[i] == new[j] then i, j = i - 1, j - 1
    elseif j > 0 and (i == 0 or lengths[i + 1][j] >= lengths[i][j + 1]) then
      table.insert(script, 1, "+" .. new[j])
      j = j - 1
    else
      table.insert(script, 1, "-" .. old[i])
      i = i - 1
    end
  end
  return script
end
local function raggedness(widths, limit)
  local known = {}
  local function from(start)
    if start > #widths then return 0 elseif known[start] then return known[start] end
    local best, finish, used = 1000000000, start, widths[start]
    while finish <= #widths and used <= limit do
      finish = finish + 1
      best = min(best, (limit - used) * (limit - used) + from(finish))
      used = used + 1 + (widths[finish] or 0)
    end
    known[start] = best
    return best
  end
  return from(1)
end
local script, widths, sum = changes(make_version(1700, 7), make_version(1700, 11)), {}, 0
for i = 0, 149 do widths[i + 1] = 2 + i * i % 11 end
for limit = 40, 239 do sum = sum + raggedness(widths, limit) end
print(#script .. " " .. #table.concat(script, "\n") .. " " .. sum)
