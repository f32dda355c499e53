local byte, sub = string.byte, string.sub
local function set(words)
  local all = {}
  for _, word in ipairs(words) do all[word] = true end
  return all
end
local keywords = set({ "let", "if", "else", "while", "return", "func" })
local long_operators = set({ "<=", ">=", "==", "!=", "&&", "+=" })
local function is_digit(c) return c >= 48 and c <= 57 end
local function is_letter(c) return c >= 97 and c <= 122 or c >= 65 and c <= 90 or c == 95 end
local function in_name(c) return is_letter(c) or is_digit(c) end
local function in_number(c) return is_digit(c) or c == 46 end
local function span_end(accepts, text, at)
  while at <= #text and accepts(byte(text, at)) do at = at + 1 end
  return at - 1
end
local function tokenize(text)
  local tokens, line, at = {}, 1, 1
  local function emit(kind, word)
    tokens[#tokens + 1] = { kind = kind, text = word, line = line }
    at = at + #word
  end
  while at <= #text do
    local c = byte(text, at)
    if c == 10 then line, at = line + 1, at + 1
    elseif c == 32 then at = at + 1
    elseif c == 35 then at = span_end(function(d) return d ~= 10 end, text, at) + 1
    elseif is_digit(c) then emit("number", sub(text, at, span_end(in_number, text, at)))
    elseif is_letter(c) then
      local word = sub(text, at, span_end(in_name, text, at))
      emit(keywords[word] and "keyword" or "name", word)
    elseif c == 34 then emit("string", sub(text, at, span_end(function(d) return d ~= 34 end, text, at + 1) + 1))
    elseif long_operators[sub(text, at, at + 1)] then emit("operator", sub(text, at, at + 1))
    else emit("operator", sub(text, at, at)) end
  end
  return tokens
end
local functions, counts, check, results = {}, {}, 0, {}
for i = 0, 499 do
  functions[i + 1] = string.format([[# Step %d of the pipeline.
func step_%d(total, limit) {
  let rate = %d.25 * limit;
  while (total <= limit && rate != 0) { total += rate / 3; }
  if (total == %d) { return "exactly there"; } else { return total - 1; }
}
]], i, i, i % 97, i * 31)
end
local source = table.concat(functions)
for _ = 1, 10 do
  for _, token in ipairs(tokenize(source)) do
    counts[token.kind] = (counts[token.kind] or 0) + 1
    check = (check + token.line * #token.text) % 1000003
  end
end
for i, kind in ipairs({ "keyword", "name", "number", "string", "operator" }) do results[i] = counts[kind] end
print(table.concat(results, " ") .. " " .. check)
