"""Readers of values without a graph."""
