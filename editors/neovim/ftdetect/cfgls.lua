vim.filetype.add({
  extension = { bnf = 'cfgrammar', ebnf = 'cfgrammar' },
  pattern = {
    -- A pattern, unlike an extension, falls back on Neovim's own detection when it gives nothing.
    ['.*%.[cC][fF][gG]'] = function(_, buffer)
      return require('cfgls.detect').filetype(buffer)
    end,
  },
})
