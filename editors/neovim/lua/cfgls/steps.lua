-- Shows the steps of a fix in a read-only split. Neovim would put them in the grammar's window.

local M = {}

local STEPS = '/cfgls/steps/steps%-%w+%.txt$'

local function earlier_window()
  return vim.iter(vim.api.nvim_tabpage_list_wins(0)):find(function(window)
    return vim.b[vim.api.nvim_win_get_buf(window)].cfgls_steps
  end)
end

--- Handles `window/showDocument`.
function M.show_document(err, params, context)
  if not params.uri:match(STEPS) then
    return vim.lsp.handlers['window/showDocument'](err, params, context)
  end
  local window = earlier_window()
  if window then
    vim.api.nvim_set_current_win(window)
  end
  vim.cmd(('noswapfile %s %s'):format(window and 'view' or 'sview', vim.fn.fnameescape(vim.uri_to_fname(params.uri))))
  vim.bo.modifiable, vim.bo.buflisted, vim.bo.bufhidden = false, false, 'wipe'
  vim.b.cfgls_steps = true
  return { success = true }
end

return M
