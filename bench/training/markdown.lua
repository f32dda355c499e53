local function escaped(text)
  return (text:gsub("&", "&amp;"):gsub("<", "&lt;"))
end

local STAR, TICK, LOW = 42, 96, 95
local function plain(c) return not (c == STAR or c == TICK or c == LOW) end

local function span(text, from)
  local to = from
  while to <= #text and plain(text:byte(to)) do to = to + 1 end
  return text:sub(from, to - 1), to
end

local tags = { [STAR] = "strong", [TICK] = "code", [LOW] = "em" }

local function inline(text)
  local parts, open, at = {}, false, 1
  while at <= #text do
    local words, mark = span(text, at)
    parts[#parts + 1] = escaped(words)
    if mark <= #text then
      parts[#parts + 1] = (open and "</" or "<") .. tags[text:byte(mark)] .. ">"
      open = not open
    end
    at = mark + 1
  end
  return table.concat(parts)
end

local function block(line, counts)
  local start = line:sub(1, 2)
  local kind = start == "# " and "h1" or start == "- " and "li" or "p"
  local rest = kind == "p" and line or line:sub(3)
  counts[kind] = (counts[kind] or 0) + 1
  return "<" .. kind .. ' id="' .. kind .. counts[kind] .. '">' .. inline(rest:match("^%s*(.-)%s*$")) .. "</" .. kind .. ">"
end

local pieces = {}
for i = 0, 59 do
  pieces[#pieces + 1] = ("# Part %d\nSome *bold* words & `code < %d` in a line of _text_. \n- an item\n- a _second_ item"):format(i, i * i)
end
local page = table.concat(pieces, "\n")

local size, counts = 0, {}
for _ = 1, 300 do
  local blocks = {}
  for line in page:gmatch("[^\n]+") do blocks[#blocks + 1] = block(line, counts) end
  size = size + #table.concat(blocks, "\n")
end
print(size .. " " .. counts.li)
