"""A parser for ASP facts, with intervals, pools and #const. Unlike clingo's, it is exact past 32 bits, and it can
neither run a script nor open a file."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from mmsasp.formats.files import line_at
from mmsasp.model import exact, limits
from mmsasp.model.errors import InputError, quote


class Function(NamedTuple):
    """An atom, a constant (no arguments) or a tuple (no name)."""

    name: str
    arguments: tuple[Term, ...] = ()

    def __str__(self) -> str:
        parts = (string(part) if isinstance(part, str) else str(part) for part in self.arguments)
        return f"{self.name}({','.join(parts)})" if self.arguments or not self.name else self.name


Term = int | str | Function

_TOKEN = re.compile(r"""\s*+("(?:[^"\\\n]++|\\.)*+"|[0-9]++|\#?[A-Za-z_][\w']*+|\.\.|\*\*|:-|%\*|%[^\n]*+|\S|$)""")
_BLOCK = re.compile(r"%\*|\*%")
_PLAIN_FACT = re.compile(r"([a-z_]++)\(((?:[0-9]{1,18}+,)*+[0-9]{1,18}+)\)\.(?!\.)")
_CONSTANT = re.compile(r"_*[a-z][A-Za-z0-9_']*")
_MOST_EXPANDED = 2_000_000
_ONLY_FACTS = "only facts are read here; ground any rules first, with clingo --text"


def string(text: str) -> str:
    """`text` as a clingo string."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def facts(text: str) -> Iterator[tuple[int, Function]]:
    """Each fact, with its position in the text."""
    parser = _Parser(text)
    try:
        while parser.token:
            start = parser.start
            yield from ((start, fact) for fact in parser.statement())
    except InputError as error:
        raise InputError(f"{line_at(text, parser.start)}: {error}") from None


def atoms(text: str) -> list[Function]:
    """The atoms of an answer set, as clingo prints them."""
    parser, found = _Parser(text), []
    while parser.token:
        found += [term for term in parser.primary() if isinstance(term, Function)]
        parser.take(".")  # in the format of the ASP competitions, --outf=1
    return found


class _Parser:
    """Each method returns all the terms that its part of the text stands for."""

    def __init__(self, text: str) -> None:
        self._text, self._end, self._depth, self._expanded = text, 0, 0, 0
        self._constants: dict[str, Sequence[Term]] = {}
        self._used: set[str] = set()
        self.token, self.start = "", 0
        self._advance()

    def statement(self) -> list[Function]:
        if plain := _PLAIN_FACT.match(self._text, self.start):
            self._end = plain.end()
            self._advance()
            return [Function(plain[1], tuple(map(int, plain[2].split(","))))]
        found: Sequence[Term] = []
        if self.take("#const"):
            name = self._advance()
            self._expect("=")
            if name in self._used:
                raise InputError(f"the constant {name} is used above its definition; move the #const up")
            self._constants[name] = self._interval()
        elif self.take("#show") or self.take("#defined"):
            while self.token not in (".", ""):
                self._advance()
        elif self.take("#program"):
            self._expect("base")
        elif self.token.startswith("#"):
            raise InputError(f"{self.token} is not followed: only facts are read here")
        else:
            found = self.primary()
        if not all(isinstance(term, Function) for term in found):
            raise InputError("a fact must be an atom")
        self._expect(".")
        return [term for term in found if isinstance(term, Function)]

    def primary(self) -> Sequence[Term]:
        self._depth += 1
        limits.at_most(self._depth, limits.NESTING, "nested terms")
        token = self.token
        found: Sequence[Term]
        if self.take("-"):
            found = [-self._integer(self.primary())]
        elif token[:1].isdigit() and token.isascii():
            found = [int(exact.parse(self._advance()))]
        elif token.startswith('"') and len(token) > 1:
            found = [re.sub(r"\\(.)", lambda escape: "\n" if escape[1] == "n" else escape[1], self._advance()[1:-1])]
        elif token == "(":
            found = [parts[0] if len(parts) == 1 else Function("", parts) for parts in self._arguments()]
        elif _CONSTANT.fullmatch(token):
            self._advance()
            self._used.add(token)
            named = self.token == "("
            found = (
                [Function(token, p) for p in self._arguments()]
                if named
                else self._constants.get(token, [Function(token)])
            )
        else:
            raise self._unexpected("a term")
        self._depth -= 1
        return found

    def _arguments(self) -> list[tuple[Term, ...]]:
        self._expect("(")
        found: list[tuple[Term, ...]] = []
        while not self.take(")"):
            if found:
                self._expect(";")
            places = [self._interval()]
            while self.take(","):
                places.append(self._interval())
            self._expanded += max(0, prod(map(len, places)) - 1)
            limits.at_most(self._expanded, _MOST_EXPANDED, "terms from intervals and pools")
            found += product(*places)
        return found

    def _interval(self) -> Sequence[Term]:
        first = self._arithmetic(0)
        if not self.take(".."):
            return first
        low, high = self._integer(first), self._integer(self._arithmetic(0))
        limits.at_most(high - low + 1, limits.GOODS, "numbers in an interval")
        return range(low, high + 1)

    def _arithmetic(self, level: int) -> Sequence[Term]:
        left = self.primary()
        while (rank := {"+": 1, "-": 1, "*": 2, "**": 3}.get(self.token, 0)) > level:
            sign = self._advance()
            a, b = self._integer(left), self._integer(self._arithmetic(rank))
            if sign == "**" and (b < 0 or self.token == "**"):
                raise InputError("write this power as a plain number")
            limits.at_most(
                a.bit_length() * b if sign == "**" else a.bit_length() + b.bit_length(),
                3 * limits.DIGITS,
                "bits in a number",
            )
            left = [a + b if sign == "+" else a - b if sign == "-" else a * b if sign == "*" else a**b]
        return left

    @staticmethod
    def _integer(terms: Sequence[Term]) -> int:
        if len(terms) != 1 or not isinstance(terms[0], int):
            raise InputError('expected an integer here; a name such as a-b needs quotation marks: "a-b"')
        return terms[0]

    def take(self, token: str) -> bool:
        return self.token == token and bool(self._advance())

    def _expect(self, token: str) -> None:
        if not self.take(token):
            raise self._unexpected(quote(token))

    def _unexpected(self, wanted: str) -> InputError:
        if self.token in (":-", "{"):
            return InputError(_ONLY_FACTS)
        if self.token[:1].isupper():
            return InputError(
                f"{self.token} is a variable; write a name in lower case or in quotation marks ({_ONLY_FACTS})"
            )
        return InputError(f"expected {wanted}, not {quote(self.token) if self.token else 'the end of the file'}")

    def _advance(self) -> str:
        """Move to the next token that is no comment, and return the one before."""
        before = self.token
        while match := _TOKEN.match(self._text, self._end):
            self.token, self.start, self._end = match[1], match.start(1), match.end()
            if not self.token.startswith("%"):
                break
            depth = int(self.token == "%*")
            while depth:
                if not (mark := _BLOCK.search(self._text, self._end)):
                    raise InputError("a block comment is not closed")
                depth, self._end = depth + (1 if mark[0] == "%*" else -1), mark.end()
        return before
