"""Keeps each oracle call as a file."""

from __future__ import annotations

import os
from collections.abc import Callable

from mmsasp.core.choices import Choices
from mmsasp.core.errors import InputError, LimitReached
from mmsasp.core.meter import Meter, finish
from mmsasp.core.query import Query, SumQuery
from mmsasp.formats.files import Source, check_folder, make_folder, write_whole
from mmsasp.translate.formulations.calls import SUFFIXES, call_file


class Archive:
    """Writes 0001.lp, 0002.lp, ... into `folder`, or the same as .cnf if `language` is "sat"."""

    def __init__(self, folder: Source, language: str, choices: Choices, check: Callable[[], None]) -> None:
        check_folder(folder, for_calls=True)
        self._folder, self._language, self._choices, self._check = folder, language, choices, check

    def save(self, number: int, query: Query | SumQuery) -> None:
        """Raises LimitReached if it cannot, so that the run keeps its bounds."""
        try:
            call = finish(call_file(query, self._language, self._choices, Meter()), self._check)
            make_folder(self._folder)
            write_whole(os.path.join(self._folder, f"{number:04}{SUFFIXES[self._language]}"), call.text)
        except InputError as error:
            raise LimitReached(f"call {number} cannot be saved: {error}") from None
