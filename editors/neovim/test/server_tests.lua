local harness = require('editor')
local same = harness.same

local GRAMMAR = { '# Sums ∑', 'E -> E + T | T', 'T -> id' }
local FIXED = { '# Sums ∑', "E -> T E'", "E' -> + T E' | ε", 'T -> id' }

local function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, false)
end

local function findings()
  return vim.tbl_map(function(finding)
    return { finding.code, finding.lnum + 1 }
  end, vim.diagnostic.get(0))
end

local function open_grammar(editor)
  editor.open('sums.cfg', table.concat(GRAMMAR, '\n'))
  editor.expect({ { 'left-recursion', 2 } }, findings)
end

return {
  {
    name = 'the quick fix eliminates left recursion, and one undo takes it back',
    run = function(editor)
      open_grammar(editor)
      editor.type(']d')
      editor.call(function()
        vim.lsp.buf.code_action({
          apply = true,
          filter = function(action)
            return vim.startswith(action.title, 'Eliminate left recursion')
          end,
        })
      end)
      editor.expect(FIXED, lines)
      editor.expect({}, findings)
      editor.command('write')
      same(editor.eval("readfile('sums.cfg')"), FIXED)
      editor.type('u')
      same(editor.call(lines), GRAMMAR)
      editor.expect({ { 'left-recursion', 2 } }, findings)
    end,
  },
  {
    name = 'rename changes every use, also after wide characters',
    run = function(editor)
      editor.open('wide.cfg', 'E → E 𝔵 T | T\nT → id\n')
      editor.expect({ { 'left-recursion', 1 } }, findings)
      editor.type('$')
      editor.command("lua vim.lsp.buf.rename('Term')")
      editor.expect({ 'E → E 𝔵 Term | Term', 'Term → id' }, lines)
    end,
  },
  {
    name = "K shows a rule's FIRST and FOLLOW",
    run = function(editor)
      open_grammar(editor)
      editor.type('2G$K')
      editor.expect(true, function()
        return vim.b.lsp_floating_preview ~= nil
      end)
      local hover = editor.eval([[join(getbufline(winbufnr(b:lsp_floating_preview), 1, '$'), "\n")]])
      assert(hover:find('FIRST[^\n]*id') and hover:find('FOLLOW[^\n]*%+'), hover)
    end,
  },
  {
    name = 'with every snippet of the manual and the help as it stands, left recursion is reported',
    run = function(editor)
      local help = harness.snippets('editors/neovim/doc/cfgls.txt', '>lua\n(.-)\n<')
      assert(#help > 1 and #harness.manual > 1)
      for _, snippet in ipairs(vim.list_extend(help, harness.manual)) do
        editor.command('lua ' .. snippet:gsub('%-%-[^\n]*', ''):gsub('\n', ' '))
      end
      open_grammar(editor)
    end,
  },
  {
    name = 'turning on inlay hints is enough to see them',
    run = function(editor)
      open_grammar(editor)
      editor.command('lua vim.lsp.inlay_hint.enable()')
      editor.expect(3, function()
        return #vim.lsp.inlay_hint.get({ bufnr = 0 })
      end)
    end,
  },
  {
    name = ':CfglsExplain, :help and :checkhealth',
    run = function(editor)
      open_grammar(editor)
      editor.type(']d')
      editor.command('CfglsExplain')
      same(editor.eval('getline(1)'), '## left-recursion')
      editor.command('help cfgls')
      same(editor.eval("expand('%:t')"), 'cfgls.txt')
      editor.command('checkhealth cfgls')
      local report = table.concat(editor.call(lines), '\n')
      assert(report:find('OK cfgls %d') and not report:find('ERROR') and not report:find('WARNING'), report)
    end,
  },
  {
    name = 'a server that is not found is reported',
    run = function(editor)
      editor.command("lua vim.lsp.config('cfgls', { cmd = { 'no-such-cfgls', 'serve' } })")
      editor.open('sums.bnf', '<a> ::= b')
      editor.expect(true, function()
        return vim.fn.execute('messages'):find('`no-such-cfgls` is not found', 1, true) ~= nil
      end)
      editor.command('checkhealth cfgls')
      assert(table.concat(editor.call(lines), '\n'):find('ERROR the server'))
    end,
  },
  {
    name = 'a file with Latin-1 and UTF-8 bytes is saved with its fix intact',
    run = function(editor)
      editor.open('mixed.cfg', '# caf\233 → →\nS -> S a | b')
      editor.expect({ { 'left-recursion', 2 } }, findings)
      editor.command("lua vim.lsp.buf.code_action({ apply = true, context = { only = { 'source.fixAll' } } })")
      editor.expect({}, findings)
      editor.command('write')
      same(editor.eval("readfile('mixed.cfg')"), { '# caf\233 → →', "S -> b S'", "S' -> a S' | epsilon" })
    end,
  },
  {
    name = 'settings reach the server',
    run = function(editor)
      editor.command("lua vim.lsp.config('cfgls', { settings = { cfgls = { parser = 'bottom-up' } } })")
      editor.open('lr.cfg', 'S -> S a | b\nU -> c\n')
      editor.expect({ { 'unreachable-rule', 2 } }, findings)
    end,
  },
  {
    name = 'setup.cfg gets no server and no findings',
    run = function(editor)
      editor.open('setup.cfg', '[metadata]\nname = demo\n')
      open_grammar(editor)
      editor.open('setup.cfg')
      same(editor.eval([[luaeval("#vim.lsp.get_clients({ bufnr = 0 })")]]), 0)
      same(editor.call(findings), {})
    end,
  },
}
