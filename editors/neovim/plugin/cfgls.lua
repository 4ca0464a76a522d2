local group = vim.api.nvim_create_augroup('cfgls', {})

vim.api.nvim_create_autocmd({ 'BufReadPost', 'BufNewFile', 'BufFilePost' }, {
  group = group,
  -- Once the filetype has been detected.
  callback = vim.schedule_wrap(function(event)
    require('cfgls.attach').without_filetype(event.buf)
  end),
})

-- Other tools' files do not load our ftplugin.
vim.api.nvim_create_autocmd('LspAttach', {
  group = group,
  callback = function(event)
    if vim.lsp.get_client_by_id(event.data.client_id).name == 'cfgls' then
      require('cfgls.explain').add_command(event.buf)
    end
  end,
})
