"""Questions as CNF with pseudo-Boolean sums. This package knows no solver."""
