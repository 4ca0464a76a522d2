-- Spares plain configuration the start of a server, which judges all else. sniff.ts does the same.

local COMMENT = { '^[#;%%]', '^//', '^%-%-$', '^%-%-[^>]' }
local ARROW = { '%->', '–>', '→', '⟶', '⩴', '::=', ':==' }
local SECTION = { '^%[[^%]|]+%]$', '^%[[^%]|]+%]%s*[#;]' }
-- The server takes an empty or just-begun text for a grammar, but it may yet be anything.
local BEGUN = { "^[%w_.<>'-]+%s*[-:=]*$" }

local function matches(line, patterns)
  return vim.iter(patterns):any(function(pattern)
    return line:find(pattern) ~= nil
  end)
end

local function key_of(line)
  return (line .. ' '):match('^([%w_.-]+)%s*[:=][^:=>]')
end

---@param text string
---@return 'plain'|'perhaps'|'likely' # `likely` differs from `perhaps` only where there is no server to ask
return function(text)
  if text:find('[-#/;%%*]%s*cfgls:') then
    return 'likely'
  end
  text = (' ' .. text):gsub('%f[%S]/%*.-%*/', ''):gsub('%f[%S]/%*.*', '')
  local lines, uses, has_arrows, has_settings = {}, {}, false, false
  for line in vim.iter(text:gmatch('[^\r\n]+')):map(vim.trim) do
    if line ~= '' and not matches(line, COMMENT) then
      table.insert(lines, line)
      has_arrows = has_arrows or (matches(line, ARROW) and not key_of(line))
      has_settings = has_settings or key_of(line) ~= nil
      for word in line:gmatch('[%w_-]+') do
        uses[word] = (uses[word] or 0) + 1
      end
    end
  end
  local has_sections = matches(lines[1] or '', SECTION)
  if has_arrows then
    return has_sections and 'perhaps' or 'likely'
  end
  local function is_plain(line)
    local key = key_of(line)
    if not key then
      return matches(line, SECTION) or matches(line, BEGUN)
    end
    -- A rule has a choice, or a name that comes again. A capital may do so inside a word: `S = aSb`.
    return not line:find('|') and not key:find('^%u$') and (uses[key] or 0) < 2
  end
  return ((has_sections and has_settings) or vim.iter(lines):all(is_plain)) and 'plain' or 'perhaps'
end
