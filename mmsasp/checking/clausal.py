"""Clausal proofs in textual DRAT, of which only steps by reverse unit propagation are accepted.

A step is a clause whose negation makes unit propagation fail, so it follows from the clauses before it. Deletions can
only make later steps harder to accept, and are honoured for speed alone. MiniSat propagates, and never searches.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import Any

from mmsasp.checking.proof import Proof, parse, require
from mmsasp.translate.cnf.formula import Formula
from mmsasp.translate.cnf.writing import write_cnf

Clause = tuple[int, ...]
MOST_LITERALS = 100_000_000
"""Besides those of the formula. A deleted clause counts until MiniSat has dropped it."""


def check(formula: Formula, proof: Proof) -> None:
    with closing(_Propagator()) as solver:
        _check_steps(formula, proof, solver)


def require_stored(formula: Formula, stored: Path) -> None:
    """A formula is rebuilt, never read. The stored copy is only compared, so that a stock checker sees the same."""
    text = write_cnf(formula).encode()
    require(stored.is_file(), f"{stored.name} is missing, or is no ordinary file")
    with stored.open("rb") as file:
        require(file.read(len(text) + 1) == text, f"{stored.name} is not the formula for that claim")


def _check_steps(formula: Formula, proof: Proof, solver: _Propagator) -> None:
    live: Counter[Clause] = Counter(tuple(sorted(set(clause))) for clause in formula.clauses)
    solver.start_from(live)
    stale, held = 0, _size(live)
    most_held = held + MOST_LITERALS
    for words in filter(None, proof.lines()):
        deletes = words[0] == b"d"
        *numbers, end = [parse(word, -formula.variables, formula.variables) for word in words[deletes:]] or [1]
        require(end == 0 and 0 not in numbers, "it has a line that is no clause")
        clause = tuple(sorted(set(numbers)))
        if not deletes:
            proof.spend(50 + formula.variables // 1000)
            require(not solver.propagates([-literal for literal in clause]), "a step does not follow")
            if not clause:
                return
            solver.add(clause)
            live[clause] += 1
            held += len(clause) + 1
            require(held <= most_held, "it keeps too many clauses")
        elif len(clause) > 1 and clause in live:
            live[clause] -= 1
            if not live[clause]:
                del live[clause]
            stale += 1
            if stale > 1000 + len(live) // 4:  # MiniSat cannot drop a clause, so it starts anew now and then
                solver.start_from(live)
                stale, held = 0, _size(live)
                proof.spend(held // 4)
    require(False, "it ends before the empty clause")


def _size(clauses: Iterable[Clause]) -> int:
    return sum(len(clause) + 1 for clause in clauses)


class _Propagator:
    """MiniSat, without PySAT's class around it, which does not survive Ctrl-C.

    That class sets a signal handler and jumps out of it, after which the next Ctrl-C is ignored or crashes Python. It
    also frees the solver twice if it is interrupted while it frees it.
    """

    def __init__(self) -> None:
        import pysolvers

        self._library = pysolvers
        self._solver: Any = None

    def start_from(self, clauses: Iterable[Clause]) -> None:
        self.close()
        self._solver = self._library.minisat22_new()
        for clause in clauses:
            self.add(clause)

    def add(self, clause: Clause) -> None:
        self._library.minisat22_add_cl(self._solver, clause)

    def propagates(self, assumptions: list[int]) -> bool:
        """Whether unit propagation ends without a conflict. The last 0 leaves signals to Python."""
        return bool(self._library.minisat22_propagate(self._solver, assumptions, 0, 0)[0])

    def close(self) -> None:
        solver, self._solver = self._solver, None
        if solver is not None:
            self._library.minisat22_del(solver)
