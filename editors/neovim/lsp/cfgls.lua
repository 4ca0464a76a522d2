---@type vim.lsp.Config
return {
  cmd = { 'cfgls', 'serve' },
  -- In place of `filetypes`, which cannot name a file that has none.
  root_dir = require('cfgls.attach').root_dir,
  on_init = require('cfgls.attach').confine_formatting,
  handlers = { ['window/showDocument'] = require('cfgls.steps').show_document },
  -- `:CfglsExplain` opens the page that comes with each finding.
  capabilities = { textDocument = { publishDiagnostics = { codeDescriptionSupport = true } } },
  root_markers = { 'cfgls.toml', 'pyproject.toml', '.git' },
}
