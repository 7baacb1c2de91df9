"""A scenario as the algorithms see it: goods, agents and types numbered from 0, and values as integers."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm
from typing import TypeVar, cast
from unicodedata import normalize

from mmsasp.core import exact, limits
from mmsasp.core.errors import InputError, quote, suggest
from mmsasp.core.graph import Graph

Good = Hashable
Name = TypeVar("Name", bound=Hashable)


@dataclass(frozen=True)
class Valuation:
    """One type's values: good g is worth `weights[g] * unit`, in the largest unit that keeps weights whole."""

    weights: tuple[int, ...]
    unit: Fraction

    @classmethod
    def of(cls, values: Sequence[exact.Exact]) -> Valuation:
        scale = 1
        for denominator in {value.denominator for value in values}:
            scale = lcm(scale, denominator)
            limits.at_most(scale.bit_length() * 3 // 10, limits.DIGITS, "digits in the values' common denominator")
            limits.at_most(scale.bit_length() * len(values), limits.VALUE_BITS, "bits in the scaled values")
        whole = [value.numerator * (scale // value.denominator) for value in values]
        common = gcd(*whole) or 1
        return cls(tuple(weight // common for weight in whole), Fraction(common, scale))


@dataclass(frozen=True)
class Numbering:
    """`index` numbers the goods. `key_of` maps each agent to her key in `counts`, and `type_of` a key to its type."""

    index: Mapping[Good, int]
    graph: Graph
    types: tuple[Valuation, ...]
    type_of: Mapping[str, int]
    key_of: Mapping[str, str]

    def number(self, good: Good) -> int:
        return number_of(good, self.index)

    def valuation(self, agent: str) -> Valuation:
        """The values of an agent or of a key."""
        agent = spelt_as(spelt_as(agent, self.key_of), self.type_of)
        key = agent if agent in self.type_of else self.key_of.get(agent)
        if key is None:
            raise InputError(f"unknown agent {quote(agent)}{suggest(agent, self.type_of)}")
        return self.types[self.type_of[key]]

    def agent_types(self) -> tuple[int, ...]:
        return tuple(self.type_of[key] for key in self.key_of.values())

    def type_names(self) -> dict[int, str]:
        """Each type goes by the first key that has its values."""
        return {kind: key for key, kind in reversed(list(self.type_of.items()))}

    def factors(self) -> tuple[int, ...]:
        """Each agent's unit, as a multiple of one that all share."""
        common = lcm(*(kind.unit.denominator for kind in self.types))
        units = [int(kind.unit * common) for kind in self.types]
        divisor = gcd(*units)
        return tuple(units[kind] // divisor for kind in self.agent_types())

    def has_mixed_signs(self) -> bool:
        return len({weight > 0 for kind in self.types for weight in kind.weights if weight}) > 1


def number_of(good: Good, index: Mapping[Good, int]) -> int:
    """The number of a good that a user has named."""
    try:
        return index[good]
    except (KeyError, TypeError):
        if isinstance(good, str) and (spelling := spelt_as(good, index)) in index:
            return index[spelling]
        raise InputError(f"unknown good {quote(good)}{suggest(good, index)}") from None


def composed(name: Name) -> Name:
    """The form in which names are compared. Systems save accents composed or decomposed, and the two look alike."""
    return cast(Name, normalize("NFC", name)) if isinstance(name, str) else name


def spelt_as(name: Name, known: Collection[Hashable]) -> Name:
    """`name` in the Unicode form in which `known` has it, if it does."""
    if not isinstance(name, str) or name.isascii() or name in known:
        return name
    wanted = composed(name)
    for form in (wanted, normalize("NFD", name)):
        if form in known:
            return cast(Name, form)
    return cast(Name, next((other for other in known if composed(other) == wanted), name))


def respelt(names: Iterable[Name]) -> list[Name]:
    """The names, each in the Unicode form in which it first occurs."""
    first: dict[Name, Name] = {}
    return [
        first.setdefault(composed(name), name) if isinstance(name, str) and not name.isascii() else name
        for name in names
    ]
