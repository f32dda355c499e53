local required, preferred, strong_default, normal, weakest = 0, 2, 3, 4, 6
local serial = 0
local function fresh() serial = serial + 1 return serial end
local none = {}
local function make_variable(value)
  return { value = value, constraints = {}, source = false, mark = 0, strength = weakest, stay = true }
end
local function variables_of(c)
  local all = { c.a, c.b or nil }
  for _, v in ipairs(c.parameters) do all[#all + 1] = v end
  return all
end
local add_incrementally
local function make_constraint(kind, strength, a, b, parameters, execute)
  local c = { kind = kind, strength = strength, a = a, b = b, parameters = parameters, input = false, output = false, execute = execute }
  for _, v in ipairs(variables_of(c)) do v.constraints[#v.constraints + 1] = c end
  add_incrementally(c)
  return c
end
local function do_nothing() end
local function copy_value(c) c.output.value = c.input.value end
local function scale_value(c)
  local scale, offset, x = c.parameters[1], c.parameters[2], c.input.value
  if c.input == c.a then c.output.value = x * scale.value + offset.value
  else c.output.value = ((x - offset.value) // scale.value) end
end
local function stay(v, strength) return make_constraint("stay", strength, v, false, none, do_nothing) end
local function edit(v, strength) return make_constraint("edit", strength, v, false, none, do_nothing) end
local function equality(a, b, strength) return make_constraint("equality", strength, a, b, none, copy_value) end
local function scaling(a, scale, offset, b, strength) return make_constraint("scale", strength, a, b, { scale, offset }, scale_value) end
local function choose_method(c, mark)
  local a, b = c.a, c.b
  local output = not b and a or a.mark == mark and b or b.mark == mark and a or a.strength > b.strength and a or b
  if output.mark ~= mark and c.strength < output.strength then
    c.output = output
    if output == a then c.input = b else c.input = a end
  else
    c.output, c.input = false, false
  end
end
local function recalculate(c)
  local input, output = c.input, c.output
  if input then
    local stays = input.stay
    for _, v in ipairs(c.parameters) do stays = stays and v.stay end
    output.strength, output.stay = math.max(c.strength, input.strength), stays
  else
    output.strength, output.stay = c.strength, c.kind == "stay"
  end
  if output.stay then c:execute() end
end
local function add_consumers(v, todo)
  for _, c in ipairs(v.constraints) do
    if c.output and c ~= v.source then todo[#todo + 1] = c end
  end
end
local function propagate(c, mark)
  local todo = { c }
  while #todo > 0 do
    local d = table.remove(todo)
    if d.output.mark == mark then error("a cycle") end
    recalculate(d)
    add_consumers(d.output, todo)
  end
end
local function satisfy(c, mark)
  choose_method(c, mark)
  local output = c.output
  if not output then
    if c.strength == required then error("a required constraint cannot be met") end
    return false
  end
  local overridden = output.source
  if c.input then c.input.mark = mark end
  for _, v in ipairs(c.parameters) do v.mark = mark end
  if overridden then overridden.output = false end
  output.source = c
  propagate(c, mark)
  output.mark = mark
  return overridden
end
function add_incrementally(c)
  local mark = fresh()
  while c do c = satisfy(c, mark) end
end
local function release(output)
  local unsatisfied, todo = {}, { output }
  output.source, output.strength, output.stay = false, weakest, true
  while #todo > 0 do
    local v = table.remove(todo)
    for _, c in ipairs(v.constraints) do
      if not c.output then unsatisfied[#unsatisfied + 1] = c
      elseif c ~= v.source then
        recalculate(c)
        todo[#todo + 1] = c.output
      end
    end
  end
  table.sort(unsatisfied, function(c, d) return c.strength < d.strength end)
  return unsatisfied
end
local function destroy(c)
  local output = c.output
  c.output = false
  for _, v in ipairs(variables_of(c)) do
    local kept = {}
    for _, d in ipairs(v.constraints) do
      if d ~= c then kept[#kept + 1] = d end
    end
    v.constraints = kept
  end
  if output then
    for _, d in ipairs(release(output)) do add_incrementally(d) end
  end
end
local function known(v, mark) return not v or v.mark == mark or v.stay or not v.source end
local function make_plan(source)
  local mark, plan, todo = fresh(), {}, { source.output and source or nil }
  while #todo > 0 do
    local c = table.remove(todo)
    local ready = c.output.mark ~= mark and known(c.input, mark)
    for _, v in ipairs(c.parameters) do ready = ready and known(v, mark) end
    if ready then
      plan[#plan + 1] = c
      c.output.mark = mark
      add_consumers(c.output, todo)
    end
  end
  return plan
end
local function execute(plan)
  for i = 1, #plan do plan[i]:execute() end
end
local function change(v, value)
  local editor = edit(v, preferred)
  local plan = make_plan(editor)
  for _ = 1, 10 do
    v.value = value
    execute(plan)
  end
  destroy(editor)
end
local function chain(n)
  local variables, sum = {}, 0
  for i = 1, n + 1 do variables[i] = make_variable(0) end
  for i = 1, n do equality(variables[i], variables[i + 1], required) end
  stay(variables[n + 1], strong_default)
  local editor = edit(variables[1], preferred)
  local plan = make_plan(editor)
  for i = 0, 99 do
    variables[1].value = i
    execute(plan)
    sum = sum + variables[n + 1].value
  end
  destroy(editor)
  return sum
end
local function projection(n, results)
  local scale, offset, targets = make_variable(10), make_variable(1000), {}
  local source, target
  for i = 1, n do
    source, target = make_variable(i), make_variable(i)
    stay(source, normal)
    scaling(source, scale, offset, target, required)
    targets[i] = target
  end
  local function total()
    local sum = 0
    for _, v in ipairs(targets) do sum = sum + v.value end
    return sum
  end
  change(source, 17)
  results[2] = target.value
  change(target, 1050)
  results[3] = source.value
  change(scale, 5)
  results[4] = total()
  change(offset, 2000)
  results[5] = total()
  return results
end
local results
for _ = 1, 6 do results = projection(2000, { chain(2000) }) end
print(table.concat(results, " "))
