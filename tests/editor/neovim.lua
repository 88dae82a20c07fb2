-- Types a slow pattern, waits for its problem, applies the quick fix, and sees the problem go.

local function await(what, condition)
  assert(vim.wait(30000, condition, 10), 'timed out waiting for ' .. what)
end

local function type_keys(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), 'tx', false)
end

local function session(file, line, culprit, mended)
  vim.cmd('edit ' .. file)
  type_keys('i' .. line .. '<Esc>')
  await('a problem', function() return #vim.diagnostic.get(0) == 1 end)
  local problem = vim.diagnostic.get(0)[1]
  local marked = line:sub(problem.col + 1, problem.end_col)
  assert(marked == culprit and problem.source == 'rxtrace', vim.inspect(problem))

  vim.api.nvim_win_set_cursor(0, { 1, problem.col })
  vim.ui.select = function(items, _, choose) choose(items[1], 1) end
  vim.lsp.buf.code_action()
  await('the problem to go', function() return #vim.diagnostic.get(0) == 0 end)
  assert(vim.api.nvim_get_current_line() == mended, vim.api.nvim_get_current_line())
  vim.cmd('silent write')
  io.write(file, ': ', problem.code, ' appeared, was fixed and went\n')
end

local is_ok, failure = pcall(function()
  session('a.py', [[é = "😀", re.compile("^(\\w+\\s?)*$")]], [[(\\w+\\s?)*]],
    [[é = "😀", re.compile("^(\\w++\\s?)*$")]])
  session('a.js', [['😀'.replace(/\s+$/, '')]], [[\s+]], [['😀'.replace(/(?<!\s)\s+$/, '')]])
end)
io.stderr:write(failure and failure .. '\n' or '')
vim.cmd(is_ok and 'qall!' or 'cquit')
