local harness = require('editor')
local same = harness.same

local function filetype()
  return vim.bo.filetype
end

return {
  {
    name = 'grammars get our filetype, and configuration keeps its own',
    run = function(editor)
      local cases = vim.fn.json_decode(vim.fn.readfile(harness.plugin .. '/../detection-cases.json'))
      editor.command("lua vim.lsp.enable('cfgls', false)")
      for index, case in ipairs(cases) do
        editor.open(index .. '.cfg', case.text)
        same({ case.name, editor.call(filetype) }, { case.name, case.grammar and 'cfgrammar' or 'cfg' })
      end
      for _, name in ipairs({ 'empty.bnf', 'empty.ebnf' }) do
        editor.open(name)
        same(editor.call(filetype), 'cfgrammar')
      end
      editor.open('setup.cfg', '[metadata]\nname = demo\n')
      same(editor.call(filetype), 'dosini')
      same(editor.eval([[luaeval("(vim.filetype.match({ filename = 'src/setup.cfg' }))")]]), 'dosini')
    end,
  },
  {
    name = 'a new file turns into a grammar as it is typed',
    run = function(editor)
      editor.open('new.cfg')
      same(editor.call(filetype), 'cfg')
      editor.type('iS -> S a | b')
      editor.expect('cfgrammar', filetype)
      editor.expect(true, function()
        return #vim.diagnostic.get(0) > 0
      end)
    end,
  },
  {
    name = 'a filetype that the user chose stays',
    run = function(editor)
      for _, choice in ipairs({ 'text', 'cfg' }) do
        editor.open(choice .. '.cfg')
        editor.command('set filetype=' .. choice)
        editor.type('iS -> S a | b<Esc>')
        editor.command('doautocmd TextChanged')
        same({ editor.eval('getline(1)'), editor.call(filetype) }, { 'S -> S a | b', choice })
      end
      editor.command('set modeline')
      editor.open('modeline.cfg', 'S -> a\n# vim: filetype=text\n')
      same(editor.call(filetype), 'text')
      editor.command("let g:filetype_cfg = 'dosini'")
      editor.open('global.cfg', 'S -> a\n')
      same(editor.call(filetype), 'dosini')
    end,
  },
  {
    name = 'gcc toggles a comment',
    run = function(editor)
      editor.open('comment.cfg', 'S -> a\n')
      editor.type('gcc')
      same(editor.eval('getline(1)'), '# S -> a')
    end,
  },
}
