"""A pandas frame as the agents' values. Its labels, or the user, say which way round it is."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from mmsasp.core.errors import InputError, note, require_choice
from mmsasp.core.numbering import composed


def is_frame(item: object) -> bool:
    return all(hasattr(item, name) for name in ("index", "columns", "items"))


def rows_of(frame: Any, goods: Iterable[object] | None, agents_in: str | None) -> dict[Any, dict[Any, Any]]:
    """Each agent's values by good. `goods` are the graph's, if it names any."""
    if agents_in is not None:
        require_choice("agents_in", agents_in, ("rows", "columns"))
    for labels in (frame.index, frame.columns):
        if not labels.is_unique:
            raise InputError(f"the frame has the label {labels[labels.duplicated()][0]!r} twice")
    # By column, since turning a frame of integers and floats would round the integers.
    columns = {name: dict(zip(frame.index, column.array)) for name, column in frame.items()}
    if (agents_in or _agents_in(frame, goods)) == "columns":
        return columns
    return {agent: {good: column[agent] for good, column in columns.items()} for agent in frame.index}


def _agents_in(frame: Any, goods: Iterable[object] | None) -> str:
    names = _texts(goods or ())
    index_fit, columns_fit = (_fit(_texts(labels), names) for labels in (frame.index, frame.columns))
    if index_fit == columns_fit:
        note('each column of the frame was read as an agent; say which with agents_in="columns" or agents_in="rows"')
    return "rows" if columns_fit > index_fit else "columns"


def _texts(labels: Iterable[object]) -> set[str]:
    return {composed(str(label)) for label in labels}


def _fit(labels: set[str], goods: set[str]) -> tuple[bool, bool]:
    """Labels that are all the goods fit best, and then those that are some of them."""
    return labels == goods, labels <= goods
