local function is_letter(c) return c >= 97 and c <= 122 end
local function shift(by, text)
  local letters = {}
  for i = 1, #text do
    local c = text:byte(i)
    letters[i] = string.char(is_letter(c) and 97 + (c - 97 + by) % 26 or c)
  end
  return table.concat(letters)
end
local function run_lengths(text)
  local coded, count = "", 1
  for i = 1, #text do
    if text:byte(i) == text:byte(i + 1) then count = count + 1
    else coded, count = coded .. (count > 1 and count or "") .. text:sub(i, i), 1 end
  end
  return coded
end
local function wrap(width, text)
  local lines, line = {}, ""
  for word in text:gmatch("[^ ]+") do
    if #line + #word > width then lines[#lines + 1], line = line, word
    else line = line ~= "" and line .. " " .. word or word end
  end
  lines[#lines + 1] = line
  return table.concat(lines, "\n")
end
local sentence = "the committee will meet at noon, sooo bring 1000 balloons and a little coffee."
local letter, size = (sentence .. " "):rep(11) .. sentence, 0
for by = 0, 699 do
  local secret = shift(by, letter)
  size = size + #run_lengths(secret) + #wrap(20 + by % 50, secret):upper()
end
print(size)
