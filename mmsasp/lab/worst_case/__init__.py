"""The worst case of a graph, over all values: a search for counterexamples, and the proof that none is worse."""
