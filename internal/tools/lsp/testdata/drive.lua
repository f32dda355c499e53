-- Edits a program through Neovim's own client, and fails at the first step that goes wrong.
-- It runs in an empty folder, beside manual.lua, the set-up from docs/editors.md.

-- Debian 12 has Neovim 0.7, which lacks what the set-up calls, and counts columns only in UTF-16.
local function provide_what_is_missing()
  if vim.lsp.start then return end
  vim.cmd("autocmd BufRead *.l set filetype=mnml")
  vim.fs = { dirname = function(path) return vim.fn.fnamemodify(path, ":h") end, find = function() return {} end }
  local client
  vim.lsp.start = function(config)
    client = client or vim.lsp.start_client(config)
    vim.lsp.buf_attach_client(0, client)
  end
  vim.lsp.buf.format = function() vim.lsp.buf.formatting_sync({}, 60000) end
end

-- expect waits until a function gives the wanted value.
local function expect(step, wanted, observe)
  if not vim.wait(60000, function() return vim.deep_equal(observe(), wanted) end, 10) then
    error(("%s: wanted %s, got %s"):format(step, vim.inspect(wanted), vim.inspect(observe())), 0)
  end
  io.stdout:write("ok ", step, "\n")
end

local function write(name, text)
  local file = assert(io.open(name, "wb"))
  file:write(text)
  file:close()
end

local function read(name)
  local file = assert(io.open(name, "rb"))
  local text = file:read("*a")
  file:close()
  return text
end

local function line(number, buffer)
  return function() return vim.fn.getbufline(buffer or "%", number)[1] end
end

local function go_to(word)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search("\\V" .. vim.fn.escape(word, "\\"), "c") > 0, word .. " is not in the buffer")
end

-- diagnostics gives each as the text that it underlines, and its message.
local function diagnostics()
  return vim.tbl_map(function(d)
    return line(d.lnum + 1)():sub(d.col + 1, d.end_col) .. ": " .. d.message
  end, vim.diagnostic.get(0))
end

local function expect_hover(step, word, wanted)
  go_to(word)
  vim.lsp.buf.hover()
  expect(step, wanted, function()
    local window = vim.b.lsp_floating_preview
    if not window or not vim.api.nvim_win_is_valid(window) then return nil end
    local text = table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true), "\n")
    return text:find(wanted, 1, true) and wanted or text
  end)
  vim.api.nvim_win_close(vim.b.lsp_floating_preview, true)
end

local function steps()
  provide_what_is_missing()
  dofile("manual.lua")
  vim.o.hidden = true
  local notices = {}
  vim.notify = function(message) table.insert(notices, message) end

  write("thé lib.l", "(def twice (n) (* 2 n))\n")
  write("main.l", table.concat({
    '(load "thé lib.l")',
    "(def counter (step)",
    "(let ((count . 0))",
    [[(\ ()   (prin "😀") (<- 'count (+ count step))]],
    ")))",
    '(prinl "😀" (twise ((counter 1))))',
    "",
  }, "\r\n"))
  vim.cmd("edit main.l")
  expect("diagnostics", { "twise: twise is not bound; did you mean twice?" }, diagnostics)

  go_to("twise")
  vim.ui.select = function(items, _, choose) choose(items[1], 1) end
  vim.lsp.buf.code_action()
  expect("a quick fix", '(prinl "😀" (twice ((counter 1))))', line(6))
  expect("diagnostics after a change", {}, diagnostics)

  expect_hover("hover on a local", "count step", "Captured from the frame of the `let` on line 3, at distance 1.")
  expect_hover("hover on a lambda", "\\ ()", "It assigns `count`.")

  go_to("count . 0")
  vim.lsp.buf.rename("step")
  expect("a refused rename", true, function()
    return (table.concat(notices) .. vim.fn.execute("messages")):find("cannot rename count to step", 1, true) ~= nil
  end)
  vim.lsp.buf.rename("total")
  expect("rename", [[(\ ()   (prin "😀") (<- 'total (+ total step))]], line(4))
  go_to("twice")
  vim.lsp.buf.rename("double")
  expect("rename across a load", "(def double (n) (* 2 n))", line(1, "thé lib.l"))

  vim.lsp.buf.format({ timeout_ms = 60000 })
  vim.cmd("silent wall")
  expect("formatting", table.concat({
    '(load "thé lib.l")',
    "(def counter (step)",
    "  (let ((total . 0))",
    [[    (\ () (prin "😀") (<- 'total (+ total step)))))]],
    '(prinl "😀" (double ((counter 1))))',
    "",
  }, "\r\n"), function() return read("main.l") end)
  expect("the program runs", "😀😀0\n", function() return vim.fn.system({ "mnml", "--strict", "main.l" }) end)

  vim.cmd('normal! Go(prinl "😀" totl)')
  expect("diagnostics as you type", "totl: totl is not bound", function() return (diagnostics()[1] or ""):sub(1, 23) end)
end

io.stdout:write(vim.fn.execute("version"):match("NVIM %S+"), "\n")
local passed, failure = pcall(steps)
io.stdout:write(passed and "all steps passed" or failure, "\n")
vim.cmd(passed and "qall!" or "cquit")
