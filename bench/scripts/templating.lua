local page = [[<html><h1>{{title}}</h1>{{#sale}}<p class="sale">{{percent}}% off at {{title}}</p>{{/sale}}
<table>{{#items}}<tr id="item-{{id}}"><td>{{name}}</td><td>{{price}} {{currency}}</td>
<td>{{#tags}}<span>{{tag}}</span>{{/tags}}</td></tr>{{/items}}</table></html>]]
local function parse(text)
  local nodes = {}
  while true do
    local before, tag, after = text:match("^(.-){{(.-)}}(.*)$")
    nodes[#nodes + 1] = { "text", before or text }
    if not tag or tag:sub(1, 1) == "/" then return nodes, after end
    if tag:sub(1, 1) == "#" then
      local body
      body, after = parse(after)
      nodes[#nodes + 1] = { "section", tag:sub(2), body }
    else
      nodes[#nodes + 1] = { "field", tag }
    end
    text = after
  end
end
local function look_up(name, contexts)
  return contexts and (contexts[1][name] or look_up(name, contexts[2]))
end
local function escaped(x)
  if type(x) == "number" then return tostring(x) end
  return (x:gsub("&", "&amp;"):gsub("<", "&lt;"):gsub(">", "&gt;"))
end
local function render(nodes, contexts)
  local parts = {}
  for i, node in ipairs(nodes) do
    local kind, name = node[1], node[2]
    if kind == "text" then parts[i] = name
    elseif kind == "field" then parts[i] = escaped(look_up(name, contexts))
    else
      local rounds = {}
      for j, inner in ipairs(look_up(name, contexts)) do rounds[j] = render(node[3], { inner, contexts }) end
      parts[i] = table.concat(rounds)
    end
  end
  return table.concat(parts)
end
local names = { "Nuts & bolts ", "Pipe <steel> ", "Washer " }
local function make_item(id)
  local tags = {}
  for i = 0, id % 4 - 1 do tags[i + 1] = { tag = "tag" .. id + i } end
  return { id = id, name = names[id % 3 + 1] .. id, price = string.format("%d.%02d", id * 7 % 90, id * 13 % 100), tags = tags }
end
local function make_shop(n)
  local items = {}
  for i = 1, 25 do items[i] = make_item(n + i - 1) end
  return { title = "Smith & Sons " .. n, currency = "EUR", sale = n % 2 == 0 and { { percent = n % 40 } } or {}, items = items }
end
local nodes, size = parse(page), 0
for n = 0, 1599 do size = size + #render(nodes, { make_shop(n) }) end
print(size)
