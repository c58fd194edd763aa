"""The figures of each paper: a module per study, with a function `draw`."""
