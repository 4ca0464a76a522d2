-- A second Neovim, set up as the manual says. Unlike a script it has a main loop, so it can be typed into.

local M = {}

local TIMEOUT = 90000

M.plugin = vim.fs.dirname(vim.fs.dirname(vim.fs.abspath(arg[0])))

function M.same(actual, expected)
  local message = ('expected %s, got %s'):format(vim.inspect(expected), vim.inspect(actual))
  assert(vim.deep_equal(actual, expected), message)
end

--- The Lua snippets of a document, with this checkout in place of `/path/to/cfgls`.
function M.snippets(path, pattern)
  local root = vim.fs.dirname(vim.fs.dirname(M.plugin))
  local found = {}
  for snippet in table.concat(vim.fn.readfile(root .. '/' .. path), '\n'):gmatch(pattern) do
    found[#found + 1] = table.concat(vim.split(snippet, '/path/to/cfgls', { plain = true }), root)
  end
  return found
end

M.manual = M.snippets('docs/editors.md', '```lua\n(.-)```')

function M.start()
  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder .. '/.git', 'p')
  local setup = vim.split(M.manual[1], '\n')
  vim.fn.writefile(setup, folder .. '/init.lua')
  local command = { vim.v.progpath, '--clean', '--embed', '--headless', '-n', '-u', 'init.lua' }
  local env = { XDG_STATE_HOME = folder, XDG_CACHE_HOME = folder }
  local channel = vim.fn.jobstart(command, { rpc = true, cwd = folder, env = env })
  local editor = {}

  --- Calls `fn` in the other Neovim, where it has its arguments but no upvalues.
  function editor.call(fn, ...)
    local code = 'return loadstring((...))(select(2, ...))'
    return vim.rpcrequest(channel, 'nvim_exec_lua', code, { string.dump(fn), ... })
  end

  function editor.eval(expression)
    return vim.rpcrequest(channel, 'nvim_eval', expression)
  end

  function editor.command(text)
    vim.rpcrequest(channel, 'nvim_command', text)
  end

  --- Returns once the keys are handled, since Neovim serves requests only when it has no input.
  function editor.type(keys)
    vim.rpcrequest(channel, 'nvim_input', keys)
    editor.eval('0')
  end

  function editor.open(name, text)
    if text then
      vim.fn.writefile(vim.split(text:gsub('\n$', ''), '\n'), folder .. '/' .. name)
    end
    editor.command('edit ' .. name)
  end

  --- Waits until `fn`, called in the other Neovim, gives `expected`.
  function editor.expect(expected, fn)
    local actual
    vim.wait(TIMEOUT, function()
      actual = editor.call(fn)
      return vim.deep_equal(actual, expected)
    end, 20)
    M.same(actual, expected)
  end

  function editor.stop()
    vim.rpcnotify(channel, 'nvim_command', 'qall!')
    if vim.fn.jobwait({ channel }, TIMEOUT)[1] == -1 then
      vim.fn.jobstop(channel)
    end
  end

  return editor
end

return M
