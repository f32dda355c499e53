local function element(name, attributes, children)
  local parts = {}
  for i, a in ipairs(attributes) do parts[i] = " " .. a[1] .. '="' .. a[2] .. '"' end
  return "<" .. name .. table.concat(parts) .. (children and ">" .. table.concat(children, "\n") .. "</" .. name .. ">" or "/>")
end
local function dot(row, column)
  return element("circle", { { "cx", column * 12 }, { "cy", row * 12 }, { "r", 1 + row * column % 5 },
    { "fill", string.format("#%02x%02x80", row * 9 % 256, column * 7 % 256) } })
end
local function outline(row)
  local path = "M0 0"
  for x = 0, 59 do path = path .. " L" .. x .. "," .. x * row % 90 end
  return element("path", { { "d", path } })
end
local function band(row)
  local children = { outline(row) }
  for column = 0, 39 do children[#children + 1] = dot(row, column) end
  return element("g", { { "id", "row" .. row } }, children)
end
local size = 0
for page = 0, 49 do
  local bands = {}
  for row = page, page + 49 do bands[#bands + 1] = band(row) end
  size = size + #element("svg", {}, bands)
end
print(size)
