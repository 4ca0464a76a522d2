-- Gives `.cfg` buffers that the server takes for a grammar the filetype `cfgrammar`, when read or as they are typed.

local classify = require('cfgls.classify')
local sniff = require('cfgls.sniff')

local M = {}

local FILETYPE, DEFAULT = 'cfgrammar', 'cfg'
local SAMPLE_LINES = 500
local group = vim.api.nvim_create_augroup('cfgls.detect', {})
local asking = {}

local function sample(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, SAMPLE_LINES, false), '\n') .. '\n'
end

local function is_undecided(buffer)
  return vim.api.nvim_buf_is_loaded(buffer)
    and vim.bo[buffer].filetype == DEFAULT
    and #vim.api.nvim_get_autocmds({ group = group, buffer = buffer }) > 0
end

--- A preview is not worth a server.
local function can_ask(buffer)
  return vim.bo[buffer].buftype == '' and classify.is_possible()
end

--- Scheduled, so that a modeline has had its say.
M.examine = vim.schedule_wrap(function(buffer)
  if asking[buffer] or not is_undecided(buffer) then
    return
  end
  local text = sample(buffer)
  local guess = sniff(text)
  local function decide(is_grammar)
    asking[buffer] = nil
    if not is_undecided(buffer) then
      return
    elseif is_grammar or (is_grammar == nil and guess == 'likely') then
      vim.bo[buffer].filetype = FILETYPE
    elseif sample(buffer) ~= text then
      M.examine(buffer)
    end
  end
  if guess == 'plain' or not can_ask(buffer) then
    return decide(nil)
  end
  asking[buffer] = true
  classify.ask(buffer, text, decide)
end)

--- Watches until the buffer turns into a grammar, or the user or a modeline sets a filetype.
local function watch(buffer)
  local function stop()
    vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  end
  stop()
  local times_set = 0
  vim.api.nvim_create_autocmd({ 'FileType', 'TextChanged', 'TextChangedI' }, {
    group = group,
    buffer = buffer,
    callback = function(event)
      times_set = times_set + (event.event == 'FileType' and 1 or 0)
      -- The first time is Neovim's own detection.
      if times_set > 1 or vim.bo[buffer].filetype ~= DEFAULT then
        return stop()
      end
      M.examine(buffer)
    end,
  })
end

--- Neovim's detection cannot wait, so the server's answer changes the filetype afterwards.
---@param buffer integer|nil missing or negative when only a file name is matched
---@return string|nil
function M.filetype(buffer)
  -- `g:filetype_cfg` is how a user chooses the filetype of all `.cfg` files.
  if vim.g.filetype_cfg or not buffer or buffer < 0 then
    return nil
  end
  local guess = sniff(sample(buffer))
  local is_reloaded = vim.bo[buffer].filetype == FILETYPE and guess ~= 'plain'
  if is_reloaded or (guess == 'likely' and not can_ask(buffer)) then
    return FILETYPE
  end
  watch(buffer)
end

return M
