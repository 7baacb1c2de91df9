"""Searches for a witness. They return one or nothing, and can never say "no"."""
