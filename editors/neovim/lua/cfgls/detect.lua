-- Gives `.cfg` buffers that hold a grammar the filetype `cfgrammar`, when read or as they are typed.

local sniff = require('cfgls.sniff')

local M = {}

local FILETYPE, DEFAULT = 'cfgrammar', 'cfg'
local SAMPLE_LINES = 500

local function holds_grammar(buffer)
  return sniff.is_grammar(vim.api.nvim_buf_get_lines(buffer, 0, SAMPLE_LINES, false))
end

--- Watches until the buffer turns into a grammar, or the user or a modeline sets a filetype.
local function watch(buffer)
  local group = vim.api.nvim_create_augroup('cfgls.detect', { clear = false })
  local function stop()
    vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  end
  stop()
  local times_set = 0
  vim.api.nvim_create_autocmd('FileType', {
    group = group,
    buffer = buffer,
    callback = function(event)
      times_set = times_set + 1
      -- The first time is Neovim's own detection.
      if times_set > 1 or event.match ~= DEFAULT then
        stop()
      end
    end,
  })
  vim.api.nvim_create_autocmd({ 'TextChanged', 'TextChangedI' }, {
    group = group,
    buffer = buffer,
    nested = true,
    callback = function()
      if vim.bo[buffer].filetype == DEFAULT and holds_grammar(buffer) then
        vim.bo[buffer].filetype = FILETYPE
      end
    end,
  })
end

---@param buffer integer|nil missing or negative when only a file name is matched
---@return string|nil
function M.filetype(buffer)
  -- `g:filetype_cfg` is how a user chooses the filetype of all `.cfg` files.
  if vim.g.filetype_cfg or not buffer or buffer < 0 then
    return nil
  end
  if holds_grammar(buffer) then
    return FILETYPE
  end
  watch(buffer)
end

return M
