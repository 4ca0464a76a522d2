---@type vim.lsp.Config
return {
  cmd = { 'cfgls', 'serve' },
  filetypes = { 'cfgrammar' },
  -- `:CfglsExplain` opens the page that comes with each finding.
  capabilities = { textDocument = { publishDiagnostics = { codeDescriptionSupport = true } } },
  root_markers = { 'cfgls.toml', 'pyproject.toml', '.git' },
}
