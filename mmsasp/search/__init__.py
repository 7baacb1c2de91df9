"""Bounds and partition finders. They may find a witness, and never say "no" without a proof."""
