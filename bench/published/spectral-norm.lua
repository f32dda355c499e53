local function entry(i, j) return 1.0 / (((i + j) * (i + j + 1) // 2) + i + 1) end
local function times(u, transposed)
  local v = {}
  for i = 0, #u - 1 do
    local sum = 0.0
    for j = 0, #u - 1 do sum = sum + u[j + 1] * (transposed and entry(j, i) or entry(i, j)) end
    v[i + 1] = sum
  end
  return v
end
local function times_both(u) return times(times(u, false), true) end
local u, v, uv, vv = {}, nil, 0.0, 0.0
for i = 1, 400 do u[i] = 1.0 end
for _ = 1, 10 do
  v = times_both(u)
  u = times_both(v)
end
for i = 1, #u do uv, vv = uv + u[i] * v[i], vv + v[i] * v[i] end
print(string.format("%.9f", math.sqrt(uv / vv)))
