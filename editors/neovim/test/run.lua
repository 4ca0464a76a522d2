-- Runs the plugin's tests in this Neovim, against the `cfgls` on PATH.

local here = vim.fs.dirname(vim.fs.abspath(arg[0]))
package.path = here .. '/?.lua;' .. package.path

local passed, failed = 0, 0
for _, suite in ipairs({ 'filetype_tests', 'server_tests', 'action_tests', 'foreign_tests' }) do
  for _, test in ipairs(require(suite)) do
    local editor = require('editor').start()
    local ok, problem = xpcall(test.run, debug.traceback, editor)
    editor.stop()
    io.stdout:write(ok and 'ok    ' or 'FAIL  ', test.name, '\n', ok and '' or problem .. '\n')
    passed, failed = passed + (ok and 1 or 0), failed + (ok and 0 or 1)
  end
end
io.stdout:write(('neovim: %d passed, %d failed\n'):format(passed, failed))
os.exit(failed == 0 and 0 or 1, true)
