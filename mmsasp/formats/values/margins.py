"""A matrix of values as a draft, unless a row or a column only sums up the others."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from math import prod

from mmsasp.formats.draft import Draft
from mmsasp.formats.readings import Ambiguous
from mmsasp.formats.spelling import looks_numeric
from mmsasp.model.errors import quote
from mmsasp.model.exact import Exact
from mmsasp.model.numbering import Good

Lines = Sequence[Sequence[Exact]]

_SUMMARY = re.compile(
    r"(?:(?:grand |row |col(?:umn)? |sub)?(?:total|sum|mean|average)s?|all|counts?|Σ):?", re.IGNORECASE
)
_ROUNDING = Fraction(1, 10**9)
"""The relative error of a total that was added in floating point."""
_INNER = 1000
"""So many lines are searched for a total that is neither the first nor the last."""
_NO_CHANCE = 30
"""A total under an unknown heading is refused if the odds against a coincidence are about this high."""


def draft_of(agents: Sequence[str], goods: Sequence[Good], rows: Lines, how: str, insisted: str | None) -> Draft:
    """`rows` has a list per agent. If the user has `insisted` on a format, a margin gets only a note."""
    columns = list(zip(*rows))
    found = _margins(agents, rows, "agent") + _margins(goods, columns, "good")
    shared = len(agents) > 1 and len(goods) > 1 and agents[-1] == goods[-1] and agents[0] != goods[0]
    if shared and not looks_numeric(agents[-1]):
        found.append((f"{quote(goods[-1])} heads both the last row and the last column, like a margin", True))
    for message, certain in found:
        if certain and not insisted:
            raise Ambiguous(f"{message}; remove it, or have it read as it is by naming the format with --format")
    return Draft(goods, None, dict(zip(agents, rows)), is_table=True, how=how, notes=[text for text, _ in found])


def _margins(labels: Sequence[Good], lines: Lines, kind: str) -> list[tuple[str, bool]]:
    """A message for each line that may be a margin, and whether that is all but certain."""
    found = []
    headed = [index for index, label in enumerate(labels) if _SUMMARY.fullmatch(str(label))][:10]
    for index in sorted({0, len(lines) - 1, *headed}) if len(lines) > 1 else ():
        line, others, name = lines[index], [*lines[:index], *lines[index + 1 :]], quote(labels[index])
        if index in headed:
            if _sums_up(line, others) or _sums_up(line, lines[:index]):
                found.append((f"{name} adds up the others, and is no {kind}", True))
            elif len(others) > 1 and _sums_up([value * len(others) for value in line], others):
                found.append((f"{name} is the mean of the others, and no {kind}", True))
            else:
                found.append((f"{name} was read as one of the {kind}s; remove it if it only sums up the others", False))
        elif _sums_up(line, others) and sum(map(any, others)) > 1:
            message = f"the {kind} {name} adds up the others, and may be a total"
            found.append((message, _is_no_chance(line, others)))
    for index, parts in _inner_totals(lines):
        if index not in headed and _sums_up(lines[index], parts) and _is_no_chance(lines[index], parts):
            found.append((f"the {kind} {quote(labels[index])} adds up others, and may be a total", False))
    return found


def _inner_totals(lines: Lines) -> Iterator[tuple[int, Lines]]:
    """Inner lines, each with the others or with those before it, if the sums of their first entries agree."""
    sizes: list[Exact] = [sum(line[:20]) for line in lines[:_INNER]]
    running = list(accumulate(sizes))
    for index in range(1, len(sizes) - 1):
        if 0 != 2 * sizes[index] == running[-1]:
            yield index, [*lines[:index], *lines[index + 1 :]]
        elif index > 1 and 0 != sizes[index] == running[index - 1]:
            yield index, lines[:index]


def _sums_up(line: Sequence[Exact], others: Lines) -> bool:
    for place, value in enumerate(line):
        parts: list[Exact] = [other[place] for other in others]
        whole = all(part.denominator == 1 for part in parts)
        if abs(Fraction(sum(parts) - value)) > (0 if whole else _ROUNDING * abs(Fraction(value))):
            return False
    return bool(others)


def _is_no_chance(line: Sequence[Exact], others: Lines) -> bool:
    """Each different sum is evidence, the more so the finer its parts are. 1 + 1 = 2 is none."""
    sums = {tuple(Fraction(other[place], value) for other in others) for place, value in enumerate(line[:20]) if value}
    odds = prod(max(part.denominator for part in parts) for parts in sums)
    return len(sums) * len(others) >= 4 and odds >= _NO_CHANCE
