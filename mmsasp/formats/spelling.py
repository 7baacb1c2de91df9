"""Numbers as spreadsheets write them: with a decimal point or comma, and perhaps with grouped digits."""

from __future__ import annotations

import re
from collections.abc import Iterable

from mmsasp.core import exact
from mmsasp.core.errors import InputError, quote

_SPACES = " '\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}\N{RIGHT SINGLE QUOTATION MARK}"


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"[1-9][0-9]{{0,2}}(?:[{group}{_SPACES}][0-9]{{3}})++|[0-9]*+"
    return re.compile(rf"[-+\N{{MINUS SIGN}}]?(?:{whole})(?:[{mark}][0-9]*+)?(?:[eE][+-]?[0-9]++)?")


_FORMS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}
_PLAIN = {"point": str.maketrans("", "", "," + _SPACES), "comma": str.maketrans(",", ".", "." + _SPACES)}


class Spelling:
    """Reads the numbers of one file. Its decimal mark is the one given, or else the one that its cells prove.

    `1,234` proves nothing. Nor does `1.234` where `wary`, which is for files with semicolons.
    """

    def __init__(self, cells: Iterable[str], decimal: str | None, wary: bool) -> None:
        marked = () if decimal else {cell for cell in cells if "." in cell or "," in cell}
        shown = {forms[0] for forms in map(_forms, marked) if len(forms) == 1}
        self._decimal = decimal or (shown.pop() if len(shown) == 1 else None)
        self._proved = decimal is None
        self._wary = wary or "comma" in (*shown, self._decimal)

    def read(self, cell: str) -> exact.Exact:
        forms = [] if cell.isdigit() else _forms(cell)
        if not forms or not any(map(str.isdigit, cell)):
            return exact.parse(cell)
        if len(forms) == 2 and ("," in cell or (self._wary and "." in cell)):
            # Grouped digits are too rare a reading to be taken on the evidence of other cells.
            grouping = (self._decimal == "point") == ("," in cell)
            if self._decimal is None or (self._proved and grouping):
                raise InputError(
                    f"{quote(cell)} is ambiguous: its mark may be a decimal one or group the digits;"
                    " say which with --decimal point or --decimal comma"
                )
            forms = [self._decimal]
        elif not self._proved and self._decimal not in forms:
            raise InputError(f"{quote(cell)} is not a number with a decimal {self._decimal}")
        return exact.parse(cell.translate(_PLAIN[forms[0]]))


def looks_numeric(cell: str) -> bool:
    return any(map(str.isdigit, cell)) and all(_forms(part.strip()) for part in cell.split("/", 1))


def _forms(cell: str) -> list[str]:
    return [name for name, form in _FORMS.items() if form.fullmatch(cell)]
