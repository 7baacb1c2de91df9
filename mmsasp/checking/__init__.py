"""The judge of results and certificates. It imports no oracle, no heuristic and nothing from `structure`."""
