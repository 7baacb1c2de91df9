"""Oracles answer the questions that strategies ask. `counter` is the one door between the two."""
