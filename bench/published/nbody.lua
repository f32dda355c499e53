local sqrt = math.sqrt
local solar_mass, year = 4 * math.pi * math.pi, 365.24
local function make_body(x, y, z, vx, vy, vz, mass)
  return { x = x, y = y, z = z, vx = vx * year, vy = vy * year, vz = vz * year, mass = mass * solar_mass }
end
local function make_system()
  local bodies = {
    make_body(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0),
    make_body(4.8414314424647209, -1.16032004402742839, -0.103622044471123109,
      0.00166007664274403694, 0.00769901118419740425, -0.0000690460016972063023, 0.000954791938424326609),
    make_body(8.34336671824457987, 4.12479856412430479, -0.403523417114321381,
      -0.00276742510726862411, 0.00499852801234917238, 0.0000230417297573763929, 0.000285885980666130812),
    make_body(12.894369562139131, -15.1111514016986312, -0.223307578892655734,
      0.00296460137564761618, 0.0023784717395948095, -0.0000296589568540237556, 0.0000436624404335156298),
    make_body(15.3796971148509165, -25.9193146099879641, 0.179258772950371181,
      0.00268067772490389322, 0.00162824170038242295, -0.000095159225451971587, 0.0000515138902046611451),
  }
  for _, axis in ipairs({ "vx", "vy", "vz" }) do
    for i = 2, #bodies do bodies[1][axis] = bodies[1][axis] - bodies[i][axis] * bodies[i].mass / solar_mass end
  end
  return bodies
end
local function advance(bodies, dt)
  for i = 1, #bodies do
    for j = i + 1, #bodies do
      local a, b = bodies[i], bodies[j]
      local dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
      local squared = dx * dx + dy * dy + dz * dz
      local size = dt / (squared * sqrt(squared))
      a.vx = a.vx - dx * b.mass * size
      a.vy = a.vy - dy * b.mass * size
      a.vz = a.vz - dz * b.mass * size
      b.vx = b.vx + dx * a.mass * size
      b.vy = b.vy + dy * a.mass * size
      b.vz = b.vz + dz * a.mass * size
    end
  end
  for i = 1, #bodies do
    local body = bodies[i]
    body.x = body.x + dt * body.vx
    body.y = body.y + dt * body.vy
    body.z = body.z + dt * body.vz
  end
end
local function squares(x, y, z) return x * x + y * y + z * z end
local function energy(bodies)
  local total = 0.0
  for i, a in ipairs(bodies) do
    total = total + 0.5 * a.mass * squares(a.vx, a.vy, a.vz)
    for j = i + 1, #bodies do
      local b = bodies[j]
      total = total - a.mass * b.mass / sqrt(squares(a.x - b.x, a.y - b.y, a.z - b.z))
    end
  end
  return total
end
local bodies = make_system()
for _ = 1, 100000 do advance(bodies, 0.01) end
print(string.format("%.9f", energy(bodies)))
