-- Asks the server whether a text is a grammar, without attaching it to the buffer.

local M = {}

local POLL = 20
-- A server that dies as it starts must not be started again at each key.
local has_failed = false

local function running()
  return vim.iter(vim.lsp.get_clients({ name = 'cfgls', _uninitialized = true })):find(function(client)
    return not client:is_stopped()
  end)
end

--- With the root that it would get for a grammar, so that the same process then serves the buffer.
local function start(buffer)
  local config = vim.deepcopy(vim.lsp.config.cfgls)
  if type(config.root_dir) ~= 'string' then
    config.root_dir = config.root_markers and vim.fs.root(buffer, config.root_markers)
  end
  local id = vim.lsp.start(config, { bufnr = buffer, attach = false })
  return id and vim.lsp.get_client_by_id(id)
end

function M.is_possible()
  local is_enabled = vim.lsp.config and (not vim.lsp.is_enabled or vim.lsp.is_enabled('cfgls'))
  return running() or (is_enabled and not has_failed and not require('cfgls.health').missing_server())
end

---@param answer fun(is_grammar: boolean|nil) gets nil if the server fails
function M.ask(buffer, text, answer)
  local client = running() or start(buffer)
  local is_sent, reply
  -- Polled, since Neovim never calls back for a server that has died.
  local function poll()
    has_failed = not client or client:is_stopped()
    if reply or has_failed then
      return answer((reply or {}).grammar)
    end
    is_sent = is_sent
      or client.initialized
        and client:request('cfgls/classify', { text = text }, function(_, result)
          reply = result or {}
        end)
    vim.defer_fn(poll, POLL)
  end
  poll()
end

return M
