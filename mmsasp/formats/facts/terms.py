"""Ground terms as clingo prints them. Unlike clingo's, these integers are exact past 32 bits."""

from __future__ import annotations

import re
from typing import NamedTuple

from mmsasp.core import exact, limits
from mmsasp.core.errors import InputError, quote

STRING = r'"(?:[^"\\\n]++|\\.)*+"'
LARGE = "_mmsasp_large"
"""While clingo grounds, `_mmsasp_large("123")` stands for a number that it cannot hold."""
PLACED = "_mmsasp_fact"
"""While clingo grounds, `_mmsasp_fact(P,Atom)` says that the fact at position P states the atom."""

_TOKEN = re.compile(rf"{STRING}|-?[\w#']++|\S")
_INTEGER = re.compile(r"-?[0-9]+")
_NAME = re.compile(r"-?_*[a-z][A-Za-z0-9_']*|#inf|#sup")
_ESCAPES = {"\\n": "\n", "\\\\": "\\", '\\"': '"'}
_OF_NUMBERS = re.compile(r"([a-z_]++)\(((?:[0-9]{1,18}+,)*+[0-9]{1,18}+)\)\.?")


class Function(NamedTuple):
    """An atom, a constant (no arguments) or a tuple (no name)."""

    name: str
    arguments: tuple[Term, ...] = ()

    def __str__(self) -> str:
        parts = ",".join(string(part) if isinstance(part, str) else str(part) for part in self.arguments)
        if not self.name:
            return f"({parts},)" if len(self.arguments) == 1 else f"({parts})"
        return f"{self.name}({parts})" if self.arguments else self.name

    @property
    def signature(self) -> str:
        return f"{self.name}/{len(self.arguments)}"


Term = int | str | Function


def string(text: str) -> str:
    """`text` as a clingo string."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def atom(text: str) -> Function:
    """One ground atom, perhaps with a full stop."""
    if simple := _OF_NUMBERS.fullmatch(text):
        return Function(simple[1], tuple(map(int, simple[2].split(","))))
    tokens = _tokens(text)
    found = _term(tokens, 0)
    if tokens not in ([""], ["", "."]) or not isinstance(found, Function) or not found.name:
        raise InputError(f"{quote(text)} is not an atom")
    return found


def atoms(text: str) -> list[Function]:
    """The atoms of an answer set, with spaces or punctuation between them."""
    tokens, found = _tokens(text), []
    while tokens[-1]:
        if isinstance(term := _term(tokens, 0), Function):
            found.append(term)
        if tokens[-1] in (".", ",", ";"):
            tokens.pop()
    return found


def _tokens(text: str) -> list[str]:
    """Last first, above an empty one that marks the end."""
    return ["", *reversed(_TOKEN.findall(text))]


def _term(tokens: list[str], depth: int) -> Term:
    limits.at_most(depth, limits.NESTING, "nested terms")
    token = tokens[-1]
    if token == "(":
        arguments, comma = _arguments(tokens, depth)
        return arguments[0] if len(arguments) == 1 and not comma else Function("", arguments)
    if _INTEGER.fullmatch(token):
        return int(exact.parse(tokens.pop()))
    if token.startswith('"') and len(token) > 1:
        return re.sub(r"\\.", _unescaped, tokens.pop()[1:-1])
    if not _NAME.fullmatch(token):
        raise InputError(f"expected a term, not {quote(token) if token else 'the end of the line'}")
    tokens.pop()
    arguments, comma = _arguments(tokens, depth) if tokens[-1] == "(" else ((), False)
    if comma:
        raise InputError("expected a term after the comma")
    return int(exact.parse(arguments[0])) if token == LARGE and arguments else Function(token, arguments)


def _arguments(tokens: list[str], depth: int) -> tuple[tuple[Term, ...], bool]:
    """The terms in brackets, and whether a comma follows the last."""
    tokens.pop()
    found, comma = list[Term](), False
    while tokens[-1] != ")":
        if found and not comma:
            raise InputError(f"expected ',' or ')', not {quote(tokens[-1]) if tokens[-1] else 'the end of the line'}")
        found.append(_term(tokens, depth + 1))
        if comma := tokens[-1] == ",":
            tokens.pop()
    tokens.pop()
    return tuple(found), comma


def _unescaped(escape: re.Match[str]) -> str:
    if escape[0] not in _ESCAPES:
        raise InputError(f"a string cannot hold {escape[0]}")
    return _ESCAPES[escape[0]]
