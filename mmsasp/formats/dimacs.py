"""Reads DIMACS CNF, for the reductions."""

from __future__ import annotations

import re

from mmsasp.core import limits
from mmsasp.core.errors import InputError, located, note, quote
from mmsasp.formats.files import Source, name_of, reading
from mmsasp.formats.graphs.numbered import whole_number, worded_lines

_LITERAL = re.compile(r"[+-]?[0-9]{1,18}")


def read_cnf(source: Source) -> tuple[list[list[int]], int]:
    """The clauses and the number of variables. A line `%` ends the formula, as in SATLIB's files."""
    with reading(source) as text:
        header: list[int] = []
        clauses: list[list[int]] = [[]]
        for line, words in worded_lines(text, ("c", "#")):
            with located(f"line {line}"):
                if words[0].startswith("%"):
                    break
                if not header:
                    if words[:2] != ["p", "cnf"] or len(words) != 4:
                        raise InputError("expected the header 'p cnf VARIABLES CLAUSES'")
                    header = [whole_number(word, limits.GOODS) for word in words[2:]]
                    continue
                for word in words:
                    if not _LITERAL.fullmatch(word) or abs(int(word)) > header[0]:
                        raise InputError(f"{quote(word)} is not a literal of the {header[0]} variables in the header")
                    clauses[-1].append(int(word)) if int(word) else clauses.append([])
        if not header:
            raise InputError("the header 'p cnf VARIABLES CLAUSES' is missing")
        if not clauses[-1]:
            clauses.pop()
        if len(clauses) == header[1] + 1 and not clauses[-1]:  # a closing 0 without its %
            note(f"{name_of(source)}: the last 0 is past the {header[1]} clauses of the header, and was ignored")
            clauses.pop()
        if len(clauses) != header[1]:
            raise InputError(f"the header announces {header[1]} clauses, but there are {len(clauses)}")
        return clauses, header[0]
