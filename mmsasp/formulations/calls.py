"""An oracle call as a file that stands alone."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from mmsasp.asp.programs import inline_includes
from mmsasp.formats import dimacs
from mmsasp.formulations.formulas import Owners, standalone_formula
from mmsasp.formulations.plans import Assignment, Plan, formulate, name_of, trace_note
from mmsasp.formulations.programs import own_facts, standalone_program
from mmsasp.model.choices import Choices
from mmsasp.model.exact import show
from mmsasp.model.query import Query, SumQuery
from mmsasp.model.version import __version__
from mmsasp.runtime.meter import Meter, Pausing

SUFFIXES = {"asp": ".lp", "sat": ".cnf"}


class CallFile(NamedTuple):
    """`owners` and `size` are those of a CNF. `note` is for the trace."""

    text: str
    note: str
    owners: Owners
    size: dict[str, int]


def call_file(query: Query | SumQuery, language: str, choices: Choices, meter: Meter) -> Pausing[CallFile]:
    """`language` is "asp" or "sat"."""
    plan: Plan = (yield from formulate(query, language, choices, meter)) if isinstance(query, Query) else Assignment()
    name, note = name_of(plan), trace_note(plan, choices)
    header = [*_describe(query), f"Formulation: {name}. Written by mmsasp {__version__}."]
    if choices.encoding is None:
        header.append(
            "It is written to answer this call, and may drop allocations. To count or add rules, use `encode`."
        )
    if language == "sat":
        formula, owners = standalone_formula(query, plan, choices)
        size = {"variables": formula.variables, "clauses": len(formula.clauses)}
        return CallFile(dimacs.write_cnf(formula, [*header, *dimacs.variable_ranges(formula)]), note, owners, size)
    if isinstance(query, Query) and choices.encoding is not None:
        shown = "#show assign(G,A) : assign(G,A).\n"  # as a term, which hides nothing that the encoding shows
        body = own_facts(query) + shown + inline_includes(Path(choices.encoding))
    else:
        body = standalone_program(query, plan, choices)
    return CallFile("".join(f"% {line}\n" for line in header) + body, note, [], {})


def _describe(query: Query | SumQuery) -> Iterator[str]:
    yield "One oracle call. Goods and agents are numbered from 1, and each type's values are in its integer unit."
    if isinstance(query, SumQuery):
        yield f"Can the worst bundles of the types' partitions add up to {show(query.total)}?"
        return
    yield f"Can the agents reach these thresholds: {', '.join(map(show, query.thresholds))}?"
    if query.restriction:
        yield f"The owners of {len(query.restriction)} of the goods are restricted."
    if query.demands:
        yield f"It also asks for: {query.demands}."
