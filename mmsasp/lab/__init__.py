"""Worst cases, experiments, reductions and pictures."""
