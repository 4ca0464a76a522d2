if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = 1

vim.bo.commentstring = '# %s'
vim.bo.comments = ':#'
-- Wrapping a long rule would end it.
vim.opt_local.formatoptions:remove('t')

require('cfgls.explain').add_command(0)

-- Neovim itself only writes this to its log.
vim.schedule(function()
  local problem = vim.lsp.is_enabled and vim.lsp.is_enabled('cfgls') and require('cfgls.health').missing_server()
  if problem then
    vim.notify_once('cfgls: ' .. problem .. '. See :checkhealth cfgls', vim.log.levels.WARN)
  end
end)

vim.b.undo_ftplugin = 'setlocal commentstring< comments< formatoptions< | delcommand -buffer CfglsExplain'
