"""Why an LR table has its conflicts, with an example of each."""
