local function make_wire()
  local signal, watchers = 0, {}
  return function(message, argument)
    if message == "read" then return signal
    elseif message == "watch" then table.insert(watchers, 1, argument) argument()
    elseif message == "write" and signal ~= argument then
      signal = argument
      for _, watcher in ipairs(watchers) do watcher() end
    end
  end
end
local function gate(operation, a, b)
  local output = make_wire()
  local function update() output("write", operation(a("read"), b("read"))) end
  a("watch", update)
  b("watch", update)
  return output
end
local function differ(x, y) return (x + y) % 2 end
local function both(x, y) return x * y end
local function write_number(wires, n)
  for _, wire in ipairs(wires) do wire("write", n % 2) n = (n // 2) end
end
local as, bs, sum, carry, check = {}, {}, {}, make_wire(), 0
for i = 1, 16 do
  as[i], bs[i] = make_wire(), make_wire()
  local half = gate(differ, as[i], bs[i])
  sum[i] = gate(differ, half, carry)
  carry = gate(math.max, gate(both, as[i], bs[i]), gate(both, half, carry))
end
sum[17] = carry
for i = 0, 13999 do
  write_number(as, i * 7919)
  write_number(bs, i * i)
  local n = 0
  for j = 17, 1, -1 do n = n * 2 + sum[j]("read") end
  check = (check + n) % 1000003
end
print(check)
