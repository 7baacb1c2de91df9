"""JSON with exact numbers, no repeated keys, and limited nesting."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Hashable, Mapping
from fractions import Fraction
from itertools import accumulate
from typing import Any

from mmsasp.core import exact, limits
from mmsasp.core.errors import InputError, located, quote, suggest
from mmsasp.formats.files import line_at

_STRING = r'"(?:[^"\\]++|\\.)*+"?'
_NO_BRACKET = re.compile(rf'(?:{_STRING}|[^"\[\]{{}}]++)++', re.DOTALL)
_STRUCTURE = re.compile(rf"({_STRING})(\s*+:)?|[\[\]{{}}]", re.DOTALL)
_DEPTH = {"[": 1, "{": 1, "]": -1, "}": -1}


class Number(str):
    """A JSON number that is not a plain integer, as it was written."""


class _Repeated(Exception):
    pass


def parse(text: str) -> Any:
    if any(depth > limits.NESTING for depth in accumulate(map(_DEPTH.__getitem__, _NO_BRACKET.sub("", text)))):
        raise InputError(_structural_fault(text))
    hooks: dict[str, Any] = {"parse_float": Number, "parse_constant": Number, "object_pairs_hook": _object}
    try:
        try:
            return json.loads(text, **hooks)
        except json.JSONDecodeError:
            raise
        except ValueError:  # an integer past Python's limit on digits
            return json.loads(
                text, parse_int=lambda digits: int(digits) if len(digits) < 600 else Number(digits), **hooks
            )
    except json.JSONDecodeError as error:
        rest = text[error.pos : error.pos + 2]
        comma = rest[:1] in "]}" and text[: error.pos].rstrip().endswith(",")
        cause = "JSON has no comments" if rest in ("//", "/*") else "a comma too many" if comma else error.msg
        if cause == "Extra data" and rest.startswith("{"):
            cause = "this seems to be JSON Lines, which is not read; save the table as CSV"
        raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON: {cause}") from None
    except _Repeated:
        raise InputError(_structural_fault(text)) from None


def expect(item: Any, kind: type, place: str) -> Any:
    """`item`, if it is of the JSON type `kind`."""
    if type(item) is not kind:
        names = {list: "a list", dict: "an object", str: "a string", bool: "true or false", int: "an integer"}
        shown = item if type(item) is Number else "null" if item is None else quote(item)
        raise InputError(f"{place}: expected {names[kind]}, not {shown}")
    return item


def check_keys(data: Mapping[str, Any], required: Collection[str], optional: Collection[str]) -> None:
    for key in data:
        if key not in required and key not in optional:
            raise InputError(f"unknown key {quote(key)}{suggest(key, [*required, *optional])}")
    for key in required:
        if key not in data:
            raise InputError(f"the key {quote(key)} is missing")


def check_format(data: Mapping[str, Any], newest: int = 1) -> None:
    """Refuse a file of a later release."""
    known = [str(number) for number in range(1, newest + 1)]
    if str(data.get("format", 1)).strip().removesuffix(".0") not in known:
        reads = " and ".join(known)
        raise InputError(f"format: {quote(data['format'])} is not a format that this release reads; it reads {reads}")


def fraction(item: Any, place: str) -> Fraction:
    """A number of a result file."""
    with located(place):
        return Fraction(exact.parse(item, limits.RESULT_DIGITS))


def good_name(item: Any, place: str) -> str | int:
    """A good as a file names it: a string or an integer."""
    if type(item) is str or type(item) is int:
        return item
    raise InputError(f"{place}: a good is a string or an integer, not {item if type(item) is Number else quote(item)}")


def label(good: Hashable) -> str | int:
    """A good as a file can name it. Other nodes of a networkx graph become their text."""
    if isinstance(good, str):
        return str(good)
    return int(good.__index__()) if hasattr(good, "__index__") and not isinstance(good, bool) else str(good)


def number(value: exact.Exact) -> int | str:
    """A JSON number where every reader keeps it exact, and a string otherwise."""
    return int(value) if value.denominator == 1 and abs(value.numerator) < 2**53 else exact.show(value)


def dump(data: Mapping[str, Any]) -> str:
    """A line per key, and a line per entry of an object that holds lists: short files that diff well."""

    def line(item: Any) -> str:
        return json.dumps(item, ensure_ascii=False)

    def block(item: Any) -> str:
        if isinstance(item, dict) and any(isinstance(entry, list | dict) for entry in item.values()):
            return "{\n" + ",\n".join(f"    {line(key)}: {line(entry)}" for key, entry in item.items()) + "\n  }"
        return line(item)

    return "{\n" + ",\n".join(f"  {line(key)}: {block(item)}" for key, item in data.items()) + "\n}\n"


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        raise _Repeated
    return found


def _structural_fault(text: str) -> str:
    """Where the first repeated key or too deep bracket stands. The parser itself keeps no places."""
    open_keys: list[set[str]] = []
    for token in _STRUCTURE.finditer(text):
        if token[0] in "[{":
            open_keys.append(set())
            if len(open_keys) > limits.NESTING:
                return f"{line_at(text, token.start())}: brackets are nested more than {limits.NESTING} deep"
        elif token[0] in "]}":
            del open_keys[-1:]
        elif token[2] and open_keys:
            try:
                key = json.loads(token[1])
            except ValueError:
                continue
            if key in open_keys[-1]:
                return f"{line_at(text, token.start())}: the key {quote(key)} is repeated"
            open_keys[-1].add(key)
    return "not valid JSON"
