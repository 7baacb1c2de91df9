"""Readers of graphs, a module per format, and the matching of their nodes with a table's goods."""
