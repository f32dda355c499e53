local program = { { "push", 0 }, { "store", "total" }, { "push", 1 }, { "store", "n" },
  { "load", "total" }, { "load", "n" }, { "dup" }, { "mul" }, { "add" }, { "push", 9973 }, { "rem" }, { "store", "total" },
  { "load", "n" }, { "push", 1 }, { "add" }, { "dup" }, { "store", "n" }, { "push", 150000 }, { "less" }, { "jump-if", 5 }, { "halt" } }
local function binary(stack, f)
  local b = table.remove(stack)
  local a = table.remove(stack)
  stack[#stack + 1] = f(a, b)
end
local function add(a, b) return a + b end
local function mul(a, b) return a * b end
local function rem(a, b) return a % b end
local function less(a, b) return a < b end
local function execute(code)
  local stack, variables, at = {}, {}, 1
  while at do
    local operation, operand = code[at][1], code[at][2]
    at = at + 1
    if operation == "push" then stack[#stack + 1] = operand
    elseif operation == "load" then stack[#stack + 1] = variables[operand]
    elseif operation == "store" then variables[operand] = table.remove(stack)
    elseif operation == "dup" then stack[#stack + 1] = stack[#stack]
    elseif operation == "add" then binary(stack, add)
    elseif operation == "mul" then binary(stack, mul)
    elseif operation == "rem" then binary(stack, rem)
    elseif operation == "less" then binary(stack, less)
    elseif operation == "jump-if" then if table.remove(stack) then at = operand end
    else at = nil end
  end
  return variables.total
end
print(execute(program))
