local function escapes(cr, ci)
  local zr, zi, zrzr, zizi, round, escaped = 0.0, 0.0, 0.0, 0.0, 0, 0
  while escaped == 0 and round < 50 do
    zr = zrzr - zizi + cr
    zi = 2.0 * zr * zi + ci
    zrzr = zr * zr
    zizi = zi * zi
    if zrzr + zizi > 4.0 then escaped = 1 end
    round = round + 1
  end
  return escaped
end
local function mandelbrot(size)
  local sum, byte, bits = 0, 0, 0
  for y = 0, size - 1 do
    for x = 0, size - 1 do
      byte = byte * 2 + escapes(2.0 * x / size - 1.5, 2.0 * y / size - 1.0)
      bits = bits + 1
      if bits == 8 or x == size - 1 then
        for _ = bits, 7 do byte = byte * 2 end
        sum, byte, bits = (sum ~ byte), 0, 0
      end
    end
  end
  return sum
end
print(mandelbrot(750))
