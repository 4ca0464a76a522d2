local harness = require('editor')
local same = harness.same

local LARK = 'start: sum\nsum: sum "+" sum | "x"\n'
local BISON = "%%\nsum : sum '+' sum | 'x' ;\n"

local function clients()
  return #vim.lsp.get_clients({ bufnr = 0 })
end

local function is_ambiguous()
  return vim.iter(vim.diagnostic.get(0)):any(function(finding)
    return finding.code == 'ambiguous-operators'
  end)
end

local tests = {
  {
    name = "other tools' files get the server, and keep their filetype",
    run = function(editor)
      editor.open('notes.txt', LARK)
      editor.open('notes', LARK)
      same(editor.eval([[luaeval("#vim.lsp.get_clients({ _uninitialized = true })")]]), 0)
      editor.open('sum.lark', LARK)
      editor.expect(true, is_ambiguous)
      same({ editor.eval('&filetype'), editor.eval('&commentstring') }, { '', '' })
      for name, case in pairs({
        ['sum.gbnf'] = { '', 'root ::= root "+" root | "x"' },
        ['new.lark'] = { '' },
        ['Sum.g4'] = { 'antlr4', "grammar Sum;\nsum : 'x' ;" },
        ['sum.y'] = { 'yacc', BISON },
        ['sum.yy'] = { 'yacc', BISON },
      }) do
        editor.open(name, case[2])
        editor.expect(1, clients)
        same({ name, editor.eval('&filetype'), editor.eval("exists(':CfglsExplain')") }, { name, case[1], 2 })
      end
      same(editor.eval([[luaeval("#vim.lsp.get_clients()")]]), 1)
      same(editor.eval([[luaeval("vim.lsp.get_clients()[1].root_dir")]]), editor.eval('getcwd()'))
    end,
  },
  {
    name = "with another plugin's filetype too, and without our formatter",
    run = function(editor)
      local function formatters()
        return #vim.lsp.get_clients({ bufnr = 0, method = 'textDocument/formatting' })
      end
      editor.command("lua vim.filetype.add({ extension = { lark = 'lark' } })")
      editor.open('sum.lark', LARK)
      editor.expect(true, is_ambiguous)
      editor.command("lua vim.lsp.enable('another')")
      same({ editor.eval('&filetype'), editor.call(clients), editor.call(formatters) }, { 'lark', 1, 0 })
      editor.open('own.cfg', 'S -> a')
      editor.expect(1, formatters)
    end,
  },
  {
    name = 'only once the server is enabled',
    run = function(editor)
      editor.command("lua vim.lsp.enable('cfgls', false)")
      editor.open('sum.lark', LARK)
      same(editor.eval([[luaeval("#vim.lsp.get_clients({ _uninitialized = true })")]]), 0)
      editor.command("lua vim.lsp.enable('cfgls')")
      editor.expect(true, is_ambiguous)
    end,
  },
  {
    name = 'the server lets go of a grammar that gets another filetype',
    run = function(editor)
      editor.open('own.cfg', 'S -> a')
      editor.expect(1, clients)
      editor.command('set filetype=text')
      editor.expect(0, clients)
    end,
  },
}

local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, false), '\n') .. '\n'
end

for _, case in ipairs(vim.fn.json_decode(vim.fn.readfile(harness.plugin .. '/../foreign-cases.json'))) do
  table.insert(tests, {
    name = case.file .. ': finding, hover, quick fix, rename and typing',
    run = function(editor)
      local original = table.concat(vim.fn.readfile(harness.plugin .. '/../../grammars/' .. case.file), '\n') .. '\n'
      editor.open(case.file, original)
      editor.expect(case.code, function()
        return vim.tbl_get(vim.diagnostic.get(0), 1, 'code')
      end)
      local to_name = (':call cursor(%d, %d)<CR>'):format(case.line, case.column)
      editor.type(to_name .. 'K')
      editor.expect(true, function()
        local window = vim.b.lsp_floating_preview
        return window and vim.fn.match(vim.fn.getbufline(vim.fn.winbufnr(window), 1, '$'), 'FIRST') >= 0
      end)

      editor.type('gg]d')
      editor.call(function(title, fixed)
        vim.g.fixed = fixed
        vim.lsp.buf.code_action({
          apply = true,
          filter = function(action)
            return vim.startswith(action.title, title)
          end,
        })
      end, case.fix, case.fixed)
      editor.expect(true, function()
        return vim.list_contains(vim.fn.getline(1, '$'), vim.g.fixed) and #vim.diagnostic.get(0) == 0
      end)

      editor.type('u' .. to_name)
      editor.command("lua vim.lsp.buf.rename('renamed')")
      local renamed = original:gsub('\n.*', function(rules)
        return (rules:gsub(case.name, 'renamed'))
      end)
      editor.expect(renamed, text)

      editor.type('uGo' .. case.typed:gsub('\n', '<CR>') .. '<Esc>')
      -- Neovim's own yacc indentation moves the lines.
      same((editor.call(text):gsub('\n[ \t]+', '\n')), ((original .. case.typed .. '\n'):gsub('\n[ \t]+', '\n')))
    end,
  })
end

return tests
