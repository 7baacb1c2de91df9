"""clingo, PySAT, outside programs and a user's own objects, as oracles."""
