"""What a terminal shows: tables, and the bounds as they close."""

from __future__ import annotations

import sys
import time
from itertools import islice
from math import log2
from typing import Self

from rich.console import Console, Group, RenderableType
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from mmsasp.core.display import printable, range_text
from mmsasp.core.scenario import Scenario, numbered
from mmsasp.strategies.state import State

_MOST_ROWS = 12


def show(*parts: RenderableType, stderr: bool = False) -> None:
    """Print without trailing spaces. Into a pipe, lines may be long, so that a number is not wrapped."""
    stream = sys.stderr if stderr else sys.stdout
    console = Console(file=stream, width=None if stream.isatty() else 400, highlight=False)
    with console.capture() as captured:
        console.print(Group(*parts))
    stream.write("".join(line.rstrip() + "\n" for line in captured.get().splitlines()))


class BoundsDisplay:
    """A bar per type, which fills as the bits of its share are settled. It has no thread, since workers fork."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._names = numbered(scenario).type_names()
        self._start = self._drawn = time.monotonic()
        console = Console(stderr=True)
        self._live = Live(
            console=console, auto_refresh=False, transient=True, redirect_stdout=False, redirect_stderr=False
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._live.stop()

    def update(self, state: State) -> None:
        now = time.monotonic()
        if now - self._drawn < 0.2:
            return
        self._drawn = now
        grid = Table.grid(padding=(0, 2))
        first = next((kind for kind, bounds in enumerate(state.bounds) if bounds.low < bounds.high), 0)
        for kind, (low, high, _) in islice(enumerate(state.bounds), first - first % _MOST_ROWS, None):
            bits, unit = log2(sum(map(abs, state.weights[kind])) + 2), numbered(self._scenario).types[kind].unit
            bar = ProgressBar(total=bits, completed=bits - log2(high - low + 1), width=24)
            grid.add_row(Text(printable(self._names[kind])), bar, Text(range_text(low * unit, high * unit)))
            if grid.row_count == _MOST_ROWS:
                break
        footer = Text(
            f"{len(state.oracle.records)} oracle calls, {now - self._start:.0f} s; Ctrl-C keeps these bounds", "dim"
        )
        self._live.start()
        self._live.update(Group(grid, footer), refresh=True)
