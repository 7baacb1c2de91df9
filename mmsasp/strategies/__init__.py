"""Strategies decide which questions to ask. Each has `shares`, `allocation` and `bound`."""
