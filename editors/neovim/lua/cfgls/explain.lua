-- `:CfglsExplain`.

local M = {}

function M.at_cursor()
  local line, column = unpack(vim.api.nvim_win_get_cursor(0))
  local page
  for _, finding in ipairs(vim.diagnostic.get(0, { lnum = line - 1 })) do
    local href = finding.source == 'cfgls' and vim.tbl_get(finding, 'user_data', 'lsp', 'codeDescription', 'href')
    if href and (not page or (finding.col <= column and column < finding.end_col)) then
      page = href
    end
  end
  if page then
    vim.cmd('sview ' .. vim.fn.fnameescape(vim.uri_to_fname(page)))
  else
    vim.notify('cfgls: there is no finding to explain on this line')
  end
end

function M.add_command(buffer)
  vim.api.nvim_buf_create_user_command(buffer, 'CfglsExplain', M.at_cursor, { desc = 'Explain the finding on this line' })
end

return M
