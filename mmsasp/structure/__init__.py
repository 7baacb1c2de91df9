"""Exact mathematics that may say "no". Each pruning rule is named, and stands beside its proof."""
