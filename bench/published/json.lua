local function parse(text)
  local at, current = 1, text:sub(1, 1)
  local function advance()
    local was = current
    at = at + 1
    current = text:sub(at, at)
    return was
  end
  local function skip_space() while current == " " or current == "\n" or current == "\t" do advance() end end
  local function accept(c) return current == c and advance() end
  local function expect(c) if not accept(c) then error("expected " .. c) end end
  local function is_digit(c) return c >= "0" and c <= "9" end
  local function read_word(word, meaning)
    for i = 1, #word do expect(word:sub(i, i)) end
    return meaning
  end
  local function read_number()
    local start = at
    while is_digit(current) or current == "-" or current == "." do advance() end
    return tonumber(text:sub(start, at - 1))
  end
  local function read_string()
    expect('"')
    local chars = {}
    while not accept('"') do
      chars[#chars + 1] = accept("\\") and accept("n") and "\n" or advance()
    end
    return table.concat(chars)
  end
  local function read_items(closer, read_item)
    advance()
    skip_space()
    if accept(closer) then return end
    read_item()
    while accept(",") do skip_space() read_item() end
    expect(closer)
  end
  local read_value
  local function read_array()
    local items = {}
    read_items("]", function() items[#items + 1] = read_value() end)
    return items
  end
  local function read_object()
    local members = {}
    read_items("}", function()
      local name = read_string()
      skip_space()
      expect(":")
      members[name] = read_value()
    end)
    return members
  end
  function read_value()
    skip_space()
    local value
    if current == "{" then value = read_object()
    elseif current == "[" then value = read_array()
    elseif current == '"' then value = read_string()
    elseif current == "t" then value = read_word("true", true)
    elseif current == "f" then value = read_word("false", false)
    elseif current == "n" then value = read_word("null", false)
    else value = read_number() end
    skip_space()
    return value
  end
  return read_value()
end
local operations, sum = {}, 0
for i = 0, 155 do
  operations[i + 1] = string.format(
    '["create", "w%d","widgets.Label",{"parent":"w%d","style":["LEFT","WRAP"],"bounds":[%d,-%d,120,18.5],"visible":true,"font":null,"text":"Line\\n\\"%d\\""}]',
    i, (i // 4), i * 3, i % 50, i)
end
local text = '{"head":{"counter":4,"final":false},\n"operations":[' .. table.concat(operations, ",\n") .. "]}"
for _ = 1, 60 do
  for _, each in ipairs(parse(text).operations) do sum = sum + each[4].bounds[1] + #each[4].text end
end
print(sum)
