local function compose(f, g) return function(x) return f(g(x)) end end
local function add(k) return function(x) return k + x end end
local function scale(k) return function(x) return k * x % 1000003 end end
local f = function(x) return x end
for n = 200, 1, -1 do f = compose(n % 2 == 0 and add(n) or scale(n), f) end
local x = 1
for i = 0, 39999 do x = f(x + i) end
print(x)
