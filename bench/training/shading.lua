local function point(x, y, z) return { x = x, y = y, z = z } end
local function minus(a, b) return point(a.x - b.x, a.y - b.y, a.z - b.z) end
local function scaled(k, a) return point(k * a.x, k * a.y, k * a.z) end
local function dot(a, b) return a.x * b.x + a.y * b.y + a.z * b.z end
local function unit(a) return scaled(1 / math.sqrt(dot(a, a)), a) end
local function hit_sphere(self, from, way)
  local offset = minus(self.centre, from)
  local along = dot(offset, way)
  local gap = self.radius * self.radius - (dot(offset, offset) - along * along)
  if gap > 0 then return along - math.sqrt(gap) end
end
local function hit_floor(self, from, way)
  if way.y < -0.001 then return (self.level - from.y) / way.y end
end
local scene = { { level = -2.0, hit = hit_floor } }
for i = 0, 4 do scene[i + 2] = { centre = point(i * 1.5 - 3, 0.3 * i, 6.0 + i), radius = 0.9, hit = hit_sphere } end
local function brightness(from, way, nearest)
  nearest = nearest or 50.0
  for _, thing in ipairs(scene) do
    local distance = thing:hit(from, way)
    if distance and distance < nearest then nearest = distance end
  end
  return math.floor(255 * (1 - nearest / 50))
end
local eye, sum = point(0.0, 0.0, 0.0), 0
for row = 0, 299 do
  for column = 0, 299 do sum = sum + brightness(eye, unit(point(column / 300.0 - 0.5, 0.5 - row / 300.0, 1.0))) end
end
print(sum)
