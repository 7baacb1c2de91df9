"""Clausal proofs in textual DRAT, of which only steps by reverse unit propagation are accepted.

A step is a clause whose negation makes unit propagation fail, so it follows from the clauses before it. Deletions can
only make later steps harder to accept, and are honoured for speed alone. MiniSat propagates, and never searches.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any

from mmsasp.checking.proof import Proof, parse, require
from mmsasp.cnf.formula import Formula

Clause = tuple[int, ...]
MOST_LITERALS = 100_000_000
"""Besides those of the formula. A deleted clause counts until MiniSat has dropped it."""


def check(formula: Formula, proof: Proof) -> None:
    live: Counter[Clause] = Counter(tuple(sorted(set(clause))) for clause in formula.clauses)
    solver, stale, held = _propagator(live), 0, _size(live)
    most_held = held + MOST_LITERALS
    for words in filter(None, proof.lines()):
        deletes = words[0] == b"d"
        *numbers, end = [parse(word, -formula.variables, formula.variables) for word in words[deletes:]] or [1]
        require(end == 0 and 0 not in numbers, "it has a line that is no clause")
        clause = tuple(sorted(set(numbers)))
        if not deletes:
            proof.spend(50 + formula.variables // 1000)
            require(not _propagates(solver, [-literal for literal in clause]), "a step does not follow")
            if not clause:
                return
            solver.add_clause(clause)
            live[clause] += 1
            held += len(clause) + 1
            require(held <= most_held, "it keeps too many clauses")
        elif len(clause) > 1 and clause in live:
            live[clause] -= 1
            if not live[clause]:
                del live[clause]
            stale += 1
            if stale > 1000 + len(live) // 4:  # MiniSat cannot drop a clause, so it starts anew now and then
                solver.delete()
                solver, stale, held = _propagator(live), 0, _size(live)
                proof.spend(held // 4)
    require(False, "it ends before the empty clause")


def _size(clauses: Iterable[Clause]) -> int:
    return sum(len(clause) + 1 for clause in clauses)


def _propagator(clauses: Iterable[Clause]) -> Any:
    from pysat.solvers import Minisat22

    return Minisat22(bootstrap_with=clauses)


def _propagates(solver: Any, assumptions: list[int]) -> bool:
    """Whether unit propagation ends without a conflict."""
    import pysolvers

    try:
        return bool(solver.propagate(assumptions)[0])
    except pysolvers.error:  # its form of Ctrl-C
        raise KeyboardInterrupt from None
