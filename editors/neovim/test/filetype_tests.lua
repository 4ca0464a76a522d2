local harness = require('editor')
local same = harness.same

local function filetype()
  return vim.bo.filetype
end

local function servers()
  return #vim.lsp.get_clients({ _uninitialized = true })
end

local CASES = vim.fn.json_decode(vim.fn.readfile(harness.plugin .. '/../detection-cases.json'))
local COLONS = "sum : sum '+' 'x' | 'x' ;\n"

return {
  {
    name = 'the filter guesses as that of VS Code does, and plain configuration starts no server',
    run = function(editor)
      local sniff = dofile(harness.plugin .. '/lua/cfgls/sniff.lua')
      for index, case in ipairs(CASES) do
        same({ case.name, sniff(case.text) }, { case.name, case.guess })
        if case.guess == 'plain' then
          editor.open(index .. '.cfg', case.text)
          editor.command('sleep 20m')
          same({ case.name, editor.call(filetype), editor.call(servers) }, { case.name, 'cfg', 0 })
        end
      end
    end,
  },
  {
    name = 'until the server is enabled, only a clear arrow makes a grammar',
    run = function(editor)
      editor.command("lua vim.lsp.enable('cfgls', false)")
      editor.open('arrows.cfg', 'S -> a\n')
      same(editor.call(filetype), 'cfgrammar')
      editor.open('colons.cfg', COLONS)
      editor.command('sleep 20m')
      same({ editor.call(filetype), editor.call(servers) }, { 'cfg', 0 })
      editor.command("lua vim.lsp.enable('cfgls')")
      editor.expect('cfgrammar', filetype)
    end,
  },
  {
    name = 'a server that dies is not started again to judge each key',
    run = function(editor)
      editor.command("lua vim.lsp.config('cfgls', { cmd = { 'sh', '-c', 'echo >> starts' } })")
      editor.open('colons.cfg', COLONS)
      editor.expect(false, function()
        return require('cfgls.classify').is_possible() and true
      end)
      editor.type('A <Esc>')
      editor.command('doautocmd TextChanged | sleep 200m')
      same({ editor.call(filetype), editor.eval("len(readfile('starts'))") }, { 'cfg', 1 })
      editor.type('ccS -> a<Esc>')
      editor.expect('cfgrammar', filetype)
    end,
  },
  {
    name = 'a grammar keeps its filetype when it is read again',
    run = function(editor)
      editor.open('colons.cfg', COLONS)
      editor.expect('cfgrammar', filetype)
      same(editor.eval("[execute('edit'), &filetype][1]"), 'cfgrammar')
    end,
  },
  {
    name = 'grammars get our filetype, and configuration keeps its own',
    run = function(editor)
      editor.call(function()
        local classify = require('cfgls.classify')
        local ask = classify.ask
        classify.ask = function(buffer, text, answer)
          ask(buffer, text, function(is_grammar)
            answer(is_grammar)
            vim.b[buffer].answer = is_grammar
          end)
        end
      end)
      for index, case in ipairs(CASES) do
        editor.open(index .. '.cfg', case.text)
        if case.guess ~= 'plain' then
          editor.expect(case.grammar, function()
            return vim.b.answer
          end)
        end
        same({ case.name, editor.call(filetype) }, { case.name, case.grammar and 'cfgrammar' or 'cfg' })
      end
      same(editor.call(servers), 1)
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
        editor.command('doautocmd TextChanged | sleep 20m')
        same(editor.call(servers), 0)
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
      editor.expect('cfgrammar', filetype)
      editor.type('gcc')
      same(editor.eval('getline(1)'), '# S -> a')
    end,
  },
}
