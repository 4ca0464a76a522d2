-- Tells a grammar from configuration. Filetype detection cannot wait for the server's opinion.

local M = {}

local MAX_COLUMNS = 500
local CLEAR_ARROWS = { '-->', '->', '–>', '→', '⟶', '⩴', '::=', ':==' }
-- Settings have these too.
local WEAK_ARROWS = { '==>', '=>', '⇒', '⟹', ':=', ':', '=' }
local COMMENTS = { '#', '//', '--', ';', '%' }
local BLOCK_COMMENTS = { ['/*'] = '*/', ['(*'] = '*)' }
local WORD = "[%w_\128-\255][%w_\128-\255'/-]*"

local function is_name(text)
  return text:find('^<[^<>]+>$') or text:find('^' .. WORD .. '$')
end

local function is_comment(line)
  return vim.iter(COMMENTS):any(function(mark)
    return vim.startswith(line, mark)
  end)
end

--- The name and the right side, if the line is a rule with one of these arrows. The name may be empty.
local function split(line, arrows)
  for _, arrow in ipairs(arrows) do
    local from, to = line:find(arrow, 1, true)
    local name = from and vim.trim(line:sub(1, from - 1))
    if name and (name == '' or is_name(name)) then
      return name, vim.trim(line:sub(to + 1))
    end
  end
end

--- A grammar uses its names on its right sides, and configuration does not.
local function uses_own_names(lines)
  local defined, used, has_choice, previous = {}, {}, false, ''
  for _, line in ipairs(lines) do
    local name, body = split(line, WEAK_ARROWS)
    name = name == '' and is_name(previous) and previous or name
    if name and name ~= '' then
      defined[name] = true
    end
    body = body or (line:find('^|') and line)
    if body and body ~= name then
      has_choice = has_choice or name == '' or body:find('|', 1, true) ~= nil
      -- `$name`, `%(name)s` and `dir/name` mention a key without being rules.
      for word in body:gsub('[$%%@\\/][({]?[%w_]+', ''):gsub('%w+%.%w+', ''):gmatch(WORD) do
        used[word] = true
      end
      for word in body:gmatch('<[^<>]+>') do
        used[word] = true
      end
    end
    previous = line
  end
  local names = vim.tbl_keys(defined)
  local linked = #vim.tbl_filter(function(name)
    return used[name]
  end, names)
  return linked >= (has_choice and 1 or 2) and linked * 2 >= #names
end

---@param sample string[] the first lines of a file
---@return boolean
function M.is_grammar(sample)
  local lines, rules, unindented = {}, 0, 0
  local closer
  for _, raw in ipairs(sample) do
    local line = vim.trim(raw:sub(1, MAX_COLUMNS))
    closer = closer or BLOCK_COMMENTS[line:sub(1, 2)]
    if line:find('^[-#/;%%(*]+%s*cfgls:') then
      return true
    elseif closer then
      closer = not raw:find(closer, 1, true) and closer or nil
    elseif raw:find('^%[[^%]|]+%]%s*$') and rules == 0 then
      return false
    elseif line ~= '' and not is_comment(line) then
      table.insert(lines, line)
      rules = rules + (split(line, CLEAR_ARROWS) and 1 or 0)
      unindented = unindented + (raw:find('^[^%s|]') and not is_name(line) and 1 or 0)
    end
  end
  return (rules > 0 and rules * 2 >= unindented) or uses_own_names(lines)
end

return M
