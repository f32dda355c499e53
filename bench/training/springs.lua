local function make_weight(i) return { x = i * 1.5, y = 0.25 * (i % 7), vx = 0.0, vy = 0.0, mass = 1.0 + i % 3 } end
local function pull(a, b, dt)
  local dx, dy = b.x - a.x, b.y - a.y
  local distance = math.sqrt(dx * dx + dy * dy + 0.01)
  local force = 4 * (distance - 1.0) * dt / distance
  a.vx = a.vx + force * dx / a.mass
  a.vy = a.vy + force * dy / a.mass
  b.vx = b.vx - force * dx / b.mass
  b.vy = b.vy - force * dy / b.mass
end
local function drift(w, dt)
  w.vy = 0.999 * (w.vy - 0.1 * dt)
  w.x = w.x + dt * w.vx
  w.y = w.y + dt * w.vy
  if w.y < 0.0 then w.y, w.vy = -w.y, -0.5 * w.vy end
end
local chain = {}
for i = 0, 199 do chain[i + 1] = make_weight(i) end
for _ = 1, 5000 do
  for i = 1, #chain - 1 do pull(chain[i], chain[i + 1], 0.01) end
  for _, w in ipairs(chain) do drift(w, 0.01) end
end
local sum = 0.0
for _, w in ipairs(chain) do sum = sum + math.abs(w.x) + w.y end
print(math.floor(sum))
