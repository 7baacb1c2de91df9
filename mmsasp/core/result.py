"""What a run establishes, as plain data."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from fractions import Fraction
from functools import partial
from math import ceil, floor
from typing import Any, Literal

from mmsasp.core.display import Page, Rows, as_html, as_text, bundle_text, printable, range_text
from mmsasp.core.exact import show
from mmsasp.core.notions import described, with_article
from mmsasp.core.numbering import Good

Status = Literal["found", "none", "unknown", "shares"]
Allocation = dict[str, list[Good]]
_SCREEN_ROWS, _SCREEN_GOODS = 14, 6


@dataclass(frozen=True)
class OracleCalls:
    """How many oracle calls, or rounds of calls, each phase of a run made.

    - `shares`: to find the shares.
    - `existence`: to decide whether an allocation exists.
    - `self_reduction`: to build an allocation or a partition from yes/no answers.
    - `best_ratio`, `pareto`, `objective`: for the best ratio, for Pareto optimality, and for `maximize`.
    """

    shares: int = 0
    existence: int = 0
    self_reduction: int = 0
    best_ratio: int = 0
    pareto: int = 0
    objective: int = 0

    @property
    def total(self) -> int:
        """The sum over all phases."""
        return sum(getattr(self, phase) for phase in PHASES)


PHASES = tuple(phase.name for phase in fields(OracleCalls))


@dataclass(frozen=True)
class Call:
    """One oracle call of a trace, in the scenario's own names and numbers.

    - `phase`: the field of `OracleCalls` that counts it.
    - `type`: the agent whose share is sought, or None.
    - `thresholds`: by type, or by agent where those of one type differ. Under `optp` the only key is "sum".
    - `restriction`: pairs of a good and the agents who may get it, where None stands for nobody.
    - `demands`: what else was asked, in words.
    - `answer`, `backend`, `seconds`: "yes", "no" or "unknown"; the solver or method that gave it; the time taken.
    - `size`: figures such as the encoding's number of rules or clauses, by name.
    - `rounds`, `conflicts`: how many slices of search the solver ran, and its conflicts in them.
    - `note`: the formulation, or why there is no answer.
    """

    phase: str
    type: str | None
    thresholds: Mapping[str, Fraction]
    restriction: tuple[tuple[Good, tuple[str | None, ...]], ...]
    answer: Literal["yes", "no", "unknown"]
    backend: str
    size: Mapping[str, int]
    rounds: int
    conflicts: int
    seconds: float
    note: str = ""
    demands: str = ""


@dataclass(frozen=True, repr=False)
class Result:
    """What `solve`, `shares` and `allocate` return. Values are Fractions. It prints as a table.

    These have an entry for each key of `Scenario.counts`:

    - `mms`: the maximin share, or None if it is not proved.
    - `bounds`, `partitions`: a lower and an upper bound on the share, and bundles whose worst is worth the lower one.
      Both are empty if no share was sought, or if no partition that obeys the rules is known.
    - `methods`: the names of the methods that settled the share.

    The outcome:

    - `status`, `reason`: "found", "none" (proved), "shares" (only they were sought), or "unknown" for this `reason`.
    - `allocation`, `values`: with "found", each agent's goods and what they are worth to her. `allocate` may find
      them while a share is None, by meeting its upper bound.
    - `best_allocation`, `guarantee`: with "unknown", the best allocation so far, which `values` then describes, and
      its ratio to the upper bounds. That is None for values of mixed sign, and if all those bounds are 0.
    - `ratio_asked`, `best_ratio`, `ratio_allocation`: whether the best ratio was sought; that ratio, if it is proved;
      and an allocation that has it, or the best so far.

    The run:

    - `trace`: each `Call`, in order. A result file does not hold it.
    - `oracle_calls`, `oracle_depth`: the number of calls, and of rounds of calls that do not depend on each other.
      The depth is None if it comes from a file that lacks it.
    - `oracle_bound`: the bound on the calls of the phases `shares`, `existence` and `self_reduction` together.
    - `oracle`, `strategy`, `allocation_methods`, `seconds`: what ran, what settled the allocation, and for how long.
    - `require`, `maximize`, `parts`: the arguments of those names.
    - `rules`, `notion_files`: the text of your own rules, and that of each file in `require`, by its path.
    """

    status: Status
    mms: dict[str, Fraction | None]
    bounds: dict[str, tuple[Fraction, Fraction]]
    partitions: dict[str, list[list[Good]]]
    allocation: Allocation | None
    oracle_calls: OracleCalls
    oracle_bound: int
    values: dict[str, Fraction] = field(default_factory=dict)
    ratio_asked: bool = False
    best_ratio: Fraction | None = None
    ratio_allocation: Allocation | None = None
    oracle: str = ""
    strategy: str = ""
    methods: dict[str, list[str]] = field(default_factory=dict)
    allocation_methods: list[str] = field(default_factory=list)
    reason: str = ""
    seconds: float = field(default=0.0, compare=False)
    trace: tuple[Call, ...] = field(default=(), compare=False)
    require: tuple[str, ...] = ()
    best_allocation: Allocation | None = None
    guarantee: Fraction | None = None
    maximize: str | None = None
    parts: int | None = None
    rules: str | None = None
    oracle_depth: OracleCalls | None = field(default=None, compare=False)
    notion_files: dict[str, str] = field(default_factory=dict)

    def __repr__(self) -> str:
        return as_text(summary(self))

    def _repr_html_(self) -> str:
        return as_html(summary(self))


class Interrupted(KeyboardInterrupt):
    """Raised on Ctrl-C during a search. It carries the best `result` so far."""

    def __init__(self, result: Any) -> None:
        super().__init__()
        self.result = result
        """What the function would have returned at a time limit."""

    def __reduce__(self) -> tuple[type[Interrupted], tuple[Any]]:
        return Interrupted, (self.result,)


def summary(result: Result, partitions: bool = False) -> Page:
    """The result for people. That of a run which stopped at a limit fits a screen, unless `partitions` are wanted."""
    shares = {key: range_text(*ends) for key, ends in result.bounds.items()}
    brief = result.status == "unknown" and not partitions
    goods_text = partial(bundle_text, most=_SCREEN_GOODS) if brief else bundle_text
    tables: list[tuple[str, Sequence[str], Rows]] = []
    if allocation := result.allocation or result.best_allocation:
        rows = [
            [
                printable(agent),
                *([shares[agent if agent in shares else agent.rpartition("#")[0]]] if shares else []),
                show(result.values[agent]) if agent in result.values else "",
                goods_text(bundle),
            ]
            for agent, bundle in allocation.items()
        ]
        tables.append((_caption(result), ["agent", *["share"] * bool(shares), "value", "bundle"], rows))
    elif brief and shares:
        tables.append(("", ["agent", "share"], [[printable(key), share] for key, share in shares.items()]))
    if shares and (partitions or not tables):
        texts = each_partition(result, _partition_text)
        rows = [[printable(key), shares[key], texts[key]] for key in shares]
        tables.append(("", ["agent", "share", "partition"], rows))
    notes = [f"Each share is that of {result.parts} bundles."] * bool(result.parts and shares)
    if result.ratio_allocation is not None:
        best = "is not proved. The best so far" if result.best_ratio is None else f"is {show(result.best_ratio)}"
        rows = [[printable(agent), goods_text(bundle)] for agent, bundle in result.ratio_allocation.items()]
        tables.append((f"The best ratio {best}:", ["agent", "bundle"], rows))
    elif result.ratio_asked and result.status != "unknown" and shares:
        notes.append("All shares are 0, so there is no best ratio.")
    if brief and tables:
        hidden = max(len(rows) for _, _, rows in tables) - _SCREEN_ROWS
        tables = [(title, columns, rows[:_SCREEN_ROWS]) for title, columns, rows in tables]
        notes.append(f"{f'{hidden} more agents are not shown. ' * (hidden > 0)}--show-partitions or --json has it all.")
    used = dict.fromkeys(name for names in (*result.methods.values(), result.allocation_methods) for name in names)
    by = f" (settled by {', '.join(used)})" if used and list(used) != [result.oracle] else ""
    how = printable(f"Strategy {result.strategy}, oracle {result.oracle}{by}, {result.seconds:.2f} s")
    return Page(_headline(result), tables, [*notes, _calls_text(result), how])


def each_partition(result: Result, convert: Callable[[list[list[Good]]], Any]) -> dict[str, Any]:
    """By key. A partition that many agents share is converted once."""
    distinct = {id(bundles): bundles for bundles in result.partitions.values()}
    converted = {identity: convert(bundles) for identity, bundles in distinct.items()}
    return {key: converted[id(bundles)] for key, bundles in result.partitions.items()}


def _partition_text(bundles: list[list[Good]]) -> str:
    if (empty := bundles.count([])) <= _SCREEN_ROWS:
        return " | ".join(map(bundle_text, bundles))
    return " | ".join([*map(bundle_text, filter(None, bundles)), f"({empty} empty bundles)"])


def found_text(result: Result) -> str:
    best = f", and of those the best by {result.maximize}" if result.maximize else ""
    return with_article(described(result.require)) + best


def _headline(result: Result) -> str:
    if result.status == "found":
        return f"Found {found_text(result)}."
    if result.status == "none":
        return f"No {described(result.require)} exists."
    return "All shares are proved." if result.status == "shares" else f"Unknown: {printable(result.reason)}."


def _calls_text(result: Result) -> str:
    calls = result.oracle_calls
    bounded = calls.shares, calls.existence, calls.self_reduction
    text = "Oracle calls: {} shares + {} existence + {} self-reduction".format(*bounded)
    text += f" = {sum(bounded)} (bound {result.oracle_bound})"
    for is_asked, count, purpose in (
        (result.ratio_asked, calls.best_ratio, "the best ratio"),
        ("pareto" in result.require, calls.pareto, "pareto"),
        (result.maximize, calls.objective, result.maximize),
    ):
        text += f", and {count} for {purpose}" if is_asked else ""
    return text


def _caption(result: Result) -> str:
    if result.allocation is not None:
        is_open = result.bounds and None in result.mms.values()
        return "It meets an upper bound on each share that is not proved." if is_open else ""
    if result.guarantee is None:
        return "The best allocation so far:"
    if any(high > 0 for _, high in result.bounds.values()):
        percent = floor(10_000 * result.guarantee)
        return f"The best allocation so far gives everyone at least {percent // 100}.{percent % 100:02}% of her share:"
    percent = ceil(10_000 * result.guarantee)
    return f"The best allocation so far costs everyone at most {percent // 100}.{percent % 100:02}% of her share:"
