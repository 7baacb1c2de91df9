"""Ways to put a question to a solver. A *plan* knows no language; `programs` and `formulas` write it out."""
