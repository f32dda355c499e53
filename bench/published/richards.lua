local function make_packet(link, target, kind)
  return { link = link, target = target, kind = kind, datum = 0, data = { 0, 0, 0, 0 } }
end
local function enqueue(packet, queue)
  packet.link = false
  if not queue then return packet end
  local last = queue
  while last.link do last = last.link end
  last.link = packet
  return queue
end
local function add_task(system, name, priority, input, waiting, step, state)
  local task = { link = system.first, name = name, priority = priority, input = input,
    pending = not not input, waiting = waiting, held = false, step = step, state = state }
  system.first, system.tasks[name] = task, task
end
local function higher(task, current) return task.priority > current.priority and task or current end
local function suspend(system)
  system.current.waiting = true
  return system.current
end
local function hold(system)
  system.holds = system.holds + 1
  system.current.held = true
  return system.current.link
end
local function release(system, name)
  local task = system.tasks[name]
  task.held = false
  return higher(task, system.current)
end
local function send(system, packet)
  local task, current = system.tasks[packet.target], system.current
  local input = task.input
  system.sent = system.sent + 1
  packet.target = current.name
  task.input = enqueue(packet, input)
  if input then return current end
  task.pending = true
  return higher(task, current)
end
local function idle(system, _, state)
  local control = state.control
  state.count = state.count - 1
  if state.count == 0 then return hold(system) end
  if control % 2 == 0 then
    state.control = (control // 2)
    return release(system, "device-a")
  end
  state.control = ((control // 2) ~ 53256)
  return release(system, "device-b")
end
local function work(system, packet, state)
  if not packet then return suspend(system) end
  state.target = state.target == "handler-a" and "handler-b" or "handler-a"
  packet.target, packet.datum = state.target, 0
  for i = 1, 4 do
    state.count = state.count % 26 + 1
    packet.data[i] = 64 + state.count
  end
  return send(system, packet)
end
local function handle(system, packet, state)
  if packet then
    if packet.kind == "work" then state.jobs = enqueue(packet, state.jobs) else state.buffers = enqueue(packet, state.buffers) end
  end
  local job, buffer = state.jobs, state.buffers
  if not job then return suspend(system) end
  if job.datum >= 4 then
    state.jobs = job.link
    return send(system, job)
  end
  if not buffer then return suspend(system) end
  state.buffers = buffer.link
  buffer.datum = job.data[job.datum + 1]
  job.datum = job.datum + 1
  return send(system, buffer)
end
local function drive(system, packet, state)
  local kept = state.kept
  state.kept = packet
  if packet then return hold(system) elseif kept then return send(system, kept) end
  return suspend(system)
end
local function run_task(system, task)
  local packet = task.pending and task.waiting and task.input
  if packet then task.input, task.pending, task.waiting = packet.link, not not packet.link, false end
  return task.step(system, packet, task.state)
end
local function schedule(system, task)
  while task do
    system.current = task
    if task.held or task.waiting and not task.pending then task = task.link else task = run_task(system, task) end
  end
end
local function packets(count, target, kind)
  return count > 0 and make_packet(packets(count - 1, target, kind), target, kind)
end
local function richards()
  local system = { first = false, current = false, tasks = {}, sent = 0, holds = 0 }
  add_task(system, "idler", 0, false, false, idle, { control = 1, count = 10000 })
  add_task(system, "worker", 1000, packets(2, "worker", "work"), true, work, { target = "handler-a", count = 0 })
  add_task(system, "handler-a", 2000, packets(3, "device-a", "device"), true, handle, { jobs = false, buffers = false })
  add_task(system, "handler-b", 3000, packets(3, "device-b", "device"), true, handle, { jobs = false, buffers = false })
  add_task(system, "device-a", 4000, false, true, drive, { kept = false })
  add_task(system, "device-b", 5000, false, true, drive, { kept = false })
  schedule(system, system.first)
  return string.format("%d %d", system.sent, system.holds)
end
local result
for _ = 1, 20 do result = richards() end
print(result)
