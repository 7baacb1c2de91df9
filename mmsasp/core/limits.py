"""The largest input that mmsasp accepts. Anything larger is refused before it is expanded in memory."""

from __future__ import annotations

from mmsasp.core.errors import InputError

FILE_BYTES = 128 * 2**20
GOODS = 1_000_000
EDGES = 10_000_000
AGENTS = 100_000
VALUES = 50_000_000
"""Goods times keys of `agents`."""
DIGITS = 100_000
"""Of one number, and of the common denominator of one agent's values."""
RESULT_DIGITS = 4 * DIGITS
"""Of a number in a result: sums and ratios are longer than what they come from."""
RESULT_BUNDLES = 100_000_000
"""Of a result file, which lists a whole partition for each key of `agents`."""
EXPONENT = 10_000
VALUE_BITS = 2**30
"""Of all of one agent's values, once they are scaled to integers."""
RUNS = 1_000_000
"""Of one sweep."""
NESTING = 100
GROUNDING_SECONDS = 5
GROUNDING_BYTES = 400 * 2**20
"""For the rules of an ASP instance. Both grow with the size of the file."""
EXACT_SLOWDOWN = 20
"""How much longer grounding may take with exact arithmetic."""


def at_most(count: int, limit: int, what: str) -> None:
    """Refuse a count above its limit."""
    if count > limit:
        shown = f"{count:,}" if count < 10**30 else "far too many"
        raise InputError(f"{shown} {what}; the limit is {limit:,}")
