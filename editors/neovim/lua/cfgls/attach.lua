-- Which buffers the server reads. Other tools' files go by their names, and keep their filetype or lack of one.

local M = {}

local FOREIGN = { 'lark', 'g4', 'gbnf', 'y', 'yy' }

function M.is_foreign(buffer)
  local extension = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ':e')
  return vim.bo[buffer].filetype ~= 'cfgrammar' and vim.list_contains(FOREIGN, extension)
end

--- Neovim asks this at each change of filetype, and starts the server only if `start` is called.
function M.root_dir(buffer, start)
  -- Where the user lists `filetypes`, Neovim has gone by those already.
  if vim.bo[buffer].filetype == 'cfgrammar' or M.is_foreign(buffer) or vim.lsp.config.cfgls.filetypes then
    -- With no folder, `root_markers` decide.
    return start(nil)
  end
  for _, client in ipairs(vim.lsp.get_clients({ name = 'cfgls', bufnr = buffer })) do
    vim.lsp.buf_detach_client(buffer, client.id)
  end
  -- The server may have been enabled only now.
  require('cfgls.detect').examine(buffer)
end

--- `vim.lsp.enable` waits for a filetype, which a `.lark` file never gets.
function M.without_filetype(buffer)
  local is_waiting = vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == '' and M.is_foreign(buffer)
  if is_waiting and vim.fn.exists('#nvim.lsp.enable#FileType') == 1 then
    vim.api.nvim_exec_autocmds('FileType', { group = 'nvim.lsp.enable', buffer = buffer, modeline = false })
  end
end

--- So that `vim.lsp.buf.format()` leaves other tools' files to their own formatters.
function M.confine_formatting(client)
  local supports = client.supports_method
  client.supports_method = function(self, method, buffer, ...)
    if method == 'textDocument/formatting' and M.is_foreign(type(buffer) == 'number' and buffer or 0) then
      return false
    end
    return supports(self, method, buffer, ...)
  end
end

return M
