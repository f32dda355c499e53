local seed = 7
local function random(n) seed = seed * 48271 % 2147483647 return seed % n end
local statuses = { "200", "200", "304", "404" }
local function make_line()
  return table.concat({ "user" .. random(3000), "/docs/page-" .. random(400), statuses[random(4) + 1], random(9000) }, " ")
end
local function parse(line)
  local fields = {}
  for field in line:gmatch("[^ ]+") do fields[#fields + 1] = field end
  return { user = fields[1], page = fields[2], status = fields[3], size = tonumber(fields[4]) }
end
local function summarise(visits, key, lines)
  local groups, rows = {}, {}
  for _, visit in ipairs(visits) do
    if visit.status ~= "404" then
      local sizes = groups[visit[key]] or {}
      sizes[#sizes + 1], groups[visit[key]] = visit.size, sizes
    end
  end
  for name, sizes in pairs(groups) do
    local total = 0
    for _, size in ipairs(sizes) do total = total + size end
    rows[#rows + 1] = { name, #sizes, total }
  end
  table.sort(rows, function(a, b) if a[3] == b[3] then return a[1] < b[1] end return a[3] > b[3] end)
  for _, row in ipairs(rows) do lines[#lines + 1] = string.format("%-20s %5d %10.2f", row[1], row[2], row[3] / 1024.0) end
end
local raw, visits, lines, sum = {}, {}, {}, 0
for i = 1, 120000 do raw[i] = make_line() end
for i, line in ipairs(raw) do visits[i] = parse(line) end
summarise(visits, "user", lines)
summarise(visits, "page", lines)
for _, line in ipairs(lines) do sum = (sum * 7 + #line:sub(21):match("^%s*(.*)")) % 1000003 end
print(sum)
