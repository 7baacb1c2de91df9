"""All that makes `auto` and `fast` fast: exact methods, local search, and the provers of certificates."""
