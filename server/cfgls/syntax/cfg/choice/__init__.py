"""Chooses a file's notation by the grammar that it gives.

    E → E+T / T     With `/` a terminal, E derives nothing and no rule has a choice.
    T → id          With `/` a bar, nothing is amiss but the rarer notation, which weighs less. So that wins.

`proposals` come from the heads of the lines, and `variations` differ from the best so far in one aspect.
Each reads a sample of the file, as a `Trial`. The `evidence` says what is amiss with the result, `weights`
how much that counts, and a `Score` adds it up. `cfgls analyze --why` shows the sums.
"""
