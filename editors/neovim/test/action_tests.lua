local harness = require('editor')
local same = harness.same

local SUMS = { 'E -> E + T | T', 'T -> id' }
local ROWS = vim.fn.readfile(harness.plugin .. '/../../tests/data/repairs/trailing-separator.cfg')

local function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, false)
end

local function codes()
  return vim.tbl_map(function(finding)
    return finding.code
  end, vim.diagnostic.get(0, { severity = vim.diagnostic.severity.WARN }))
end

--- From the menu of `gra` at the first warning, or from the actions of one kind.
local function choose(editor, title, kind)
  editor.call(function(wanted, only)
    vim.ui.select = function(items, _, pick)
      pick(vim.iter(items):find(function(item)
        return vim.startswith(item.action.title, wanted)
      end))
    end
    local finding = vim.diagnostic.get(0, { severity = vim.diagnostic.severity.WARN })[1]
    vim.api.nvim_win_set_cursor(0, { finding.lnum + 1, finding.col })
    if only then
      vim.lsp.buf.code_action({ context = { only = { only } } })
    else
      vim.api.nvim_input('gra')
    end
  end, title, kind or false)
end

return {
  {
    name = 'the steps open in one read-only split',
    run = function(editor)
      editor.open('sums.cfg', table.concat(SUMS, '\n'))
      editor.expect({ 'left-recursion' }, codes)
      for _ = 1, 2 do
        choose(editor, 'Show the steps')
        editor.expect({ 'The grammar:', false, 2 }, function()
          return { vim.fn.getline(1), vim.bo.modifiable, vim.fn.winnr('$') }
        end)
        assert(table.concat(editor.call(lines), '\n'):find('1. Eliminate left recursion', 1, true))
        editor.command('wincmd p')
        same({ editor.call(lines), editor.eval('&modifiable'), editor.eval('&readonly') }, { SUMS, 1, 0 })
      end
    end,
  },
  {
    name = 'towards LL(1), as a quick fix and as a source action',
    run = function(editor)
      editor.open('sums.cfg', table.concat(SUMS, '\n'))
      for _, kind in ipairs({ false, 'source.rewrite' }) do
        editor.expect({ 'left-recursion' }, codes)
        choose(editor, 'Rewrite the grammar towards LL(1)', kind)
        editor.expect({ "E -> T E'", "E' -> + T E' | ε", 'T -> id' }, lines)
        editor.expect({}, codes)
        editor.type('u')
      end
    end,
  },
  {
    name = 'an LR conflict goes with its own fix, and with the rewrite towards LALR(1)',
    run = function(editor)
      local towards = 'Rewrite the grammar towards LALR(1)'
      editor.open('rows.cfg', '# cfgls: parser=bottom-up\n' .. table.concat(ROWS, '\n'))
      for _, action in ipairs({ { 'Move the `sep`' }, { towards }, { towards, 'source.rewrite' } }) do
        editor.expect({ 'lr-conflict' }, codes)
        choose(editor, unpack(action))
        editor.expect({ shift_reduce = 0, reduce_reduce = 0 }, function()
          local params = { textDocument = vim.lsp.util.make_text_document_params() }
          return vim.lsp.get_clients()[1]:request_sync('cfgls/lrTable', params, 60000, 0).result.conflicts
        end)
        editor.expect({}, codes)
        editor.type('u')
      end
    end,
  },
}
