-- `:checkhealth cfgls`.

local M = {}

local ADVICE = "Install it with `pipx install .` in cfgls's folder, or set `cmd`: see :help cfgls-setup"

--- The server's program, unless a function starts it.
local function program()
  local cmd = (vim.lsp.config.cfgls or {}).cmd
  return type(cmd) == 'table' and cmd or nil
end

---@return string|nil
function M.missing_server()
  local cmd = program()
  if cmd and vim.fn.executable(cmd[1]) == 0 then
    return ('the server `%s` is not found'):format(cmd[1])
  end
end

local function check_server()
  local cmd, problem = program(), M.missing_server()
  if problem then
    return vim.health.error(problem, ADVICE)
  end
  local serve = cmd and vim.fn.index(cmd, 'serve') or -1
  if serve < 1 then
    return vim.health.info('`cmd` is your own, and is not tried')
  end
  local command = vim.list_extend(vim.list_slice(cmd, 1, serve), { '--version' })
  local started, run = pcall(function()
    return vim.system(command, { text = true }):wait(20000)
  end)
  if started and run.code == 0 then
    vim.health.ok(vim.trim(run.stdout))
  else
    vim.health.error('the server does not run: ' .. vim.trim(started and run.stderr or tostring(run)), ADVICE)
  end
end

function M.check()
  vim.health.start('cfgls')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('the plugin needs Neovim 0.11')
  end
  check_server()
  if vim.lsp.is_enabled and not vim.lsp.is_enabled('cfgls') then
    vim.health.warn('the server is not enabled', "Put `vim.lsp.enable('cfgls')` in init.lua")
  end
  vim.health.info(('%d running'):format(#vim.lsp.get_clients({ name = 'cfgls' })))
end

return M
