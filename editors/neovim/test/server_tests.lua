local same = require('editor').same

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
