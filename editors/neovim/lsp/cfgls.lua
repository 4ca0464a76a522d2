---@type vim.lsp.Config
return {
  cmd = { 'cfgls', 'serve' },
  filetypes = { 'cfgrammar' },
  root_markers = { 'cfgls.toml', 'pyproject.toml', '.git' },
}
