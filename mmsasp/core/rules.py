"""Rules on bundles. They say which bundles exist at all, in the shares' partitions and in the allocation."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Any, NamedTuple

from mmsasp.core import exact
from mmsasp.core.errors import InputError, located, quote, require_choice
from mmsasp.core.numbering import Good

Limit = tuple[frozenset[int], int]
"""Some goods, and the most of them that one bundle may hold."""


@dataclass(frozen=True)
class Rules:
    """`own` holds a user's own rules, as rewritten for the shipped programs. Only clingo can tell what obeys those."""

    most_goods: int | None = None
    conflicts: tuple[tuple[int, int], ...] = ()
    categories: tuple[Limit, ...] = ()
    own: str = ""
    own_as_written: str | None = None

    def __bool__(self) -> bool:
        return self != NO_RULES

    def limits(self, size: int) -> list[Limit]:
        """All but the user's own rules, in one form, for a graph of so many goods."""
        limits = [*self.categories, *((frozenset(pair), 1) for pair in self.conflicts)]
        return limits if self.most_goods is None else [*limits, (frozenset(range(size)), self.most_goods)]


NO_RULES = Rules()


class Conditions(NamedTuple):
    """A scenario's rules, and the pairs of an agent and a good that are forbidden or required in the allocation."""

    rules: Rules = NO_RULES
    forbidden: tuple[tuple[int, int], ...] = ()
    required: tuple[tuple[int, int], ...] = ()

    def restriction(self, agents: int, chores: bool) -> dict[int, frozenset[int | None]]:
        """The pairs, in the form that a `Query` takes."""
        allowed: dict[int, set[int | None]] = {}
        for _, good in self.forbidden + self.required:
            if good not in allowed:
                allowed[good] = {*range(agents), *([] if chores else [None])}
        for agent, good in self.forbidden:
            allowed[good].discard(agent)
        for agent, good in self.required:
            allowed[good] &= {agent}
        return {good: frozenset(owners) for good, owners in allowed.items()}


def read_rules(given: Any, number: Callable[[Good], int]) -> Rules:
    """From the mapping that a user writes. `number` gives a good's number."""
    _keys(given, ("most_goods", "conflicts", "categories"))
    conflicts, categories = [], []
    for index, pair in enumerate(_items(given.get("conflicts", ()), "conflicts"), 1):
        with located(f"conflict {index}"):
            goods = read_goods(pair, number)
            if len(goods) != 2:
                raise InputError(f"expected two different goods, not {quote(pair)}; for more, use a category")
            conflicts.append((min(goods), max(goods)))
    for index, category in enumerate(_items(given.get("categories", ()), "categories"), 1):
        with located(f"category {index}"):
            if _keys(category, ("goods", "most")) != 2:
                raise InputError("it needs the keys 'goods' and 'most'")
            categories.append((read_goods(category["goods"], number), _most(category["most"], "most")))
    most_goods = None if given.get("most_goods") is None else _most(given["most_goods"], "most_goods")
    return Rules(most_goods, tuple(conflicts), tuple(categories))


def read_goods(given: Any, number: Callable[[Good], int]) -> frozenset[int]:
    return frozenset(map(number, _items(given, "goods")))


def _keys(given: Any, known: Sequence[str]) -> int:
    if not isinstance(given, Mapping):
        raise InputError(f"expected an object with some of the keys {', '.join(known)}, not {quote(given)}")
    for key in given:
        require_choice("key", key, known)
    return len(given)


def _items(given: Any, what: str) -> Iterable[Any]:
    is_array = hasattr(given, "tolist") and getattr(given, "ndim", 1) > 0
    if isinstance(given, str | bytes) or not (isinstance(given, Sequence | Set) or is_array):
        raise InputError(f"expected a list of {what}, not {quote(given)}")
    return list(given)


def _most(given: Any, key: str) -> int:
    with located(key):
        count = exact.parse(given)
        if count < 0 or count.denominator != 1:
            raise InputError(f"expected a whole number of at least 0, not {quote(given)}")
    return int(count)
