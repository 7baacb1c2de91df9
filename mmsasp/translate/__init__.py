"""A question as ASP, CNF or OPB. This package runs no solver on it."""
