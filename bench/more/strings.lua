local weights = { a = 1, e = 2, i = 3, o = 4, u = 5 }
local function is_space(c) return c == " " end
local function weigh(text, sum)
  for i = 1, #text do
    local c = text:sub(i, i)
    if is_space(c) then sum = sum * 3 % 1000003 else sum = sum + (weights[c] or 0) end
  end
  return sum
end
local sum = 0
for _ = 1, 150000 do sum = weigh("a quick movement of the enemy will jeopardize five gunboats", sum) end
print(sum)
