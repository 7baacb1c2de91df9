"""Answers the cases of a question, in a worker process: a SAT solver picks comparisons, and `simplex` tests them.

If a type's comparisons contradict each other, a *lemma* forbids those to blame. It holds for every type, and so does
its image under each automorphism. So few lemmas are needed.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np
from pysat.solvers import Solver as SatSolver

from mmsasp.core.processes import Channel
from mmsasp.core.verdict import POSTPONED, Found, GaveUp, Refuted, Verdict
from mmsasp.lab.worst_case import simplex
from mmsasp.lab.worst_case.encoding import Encoding
from mmsasp.lab.worst_case.listing import Listing
from mmsasp.lab.worst_case.notions import Comparison
from mmsasp.lab.worst_case.symmetry import moved

SAT_SOLVER = "glucose42"  # as quick as minisat22 on shares, and several times quicker on envy
CONFLICTS_PER_MODEL = 200  # what testing one counts for
FIRST_ATOMS = 64  # so many of the smallest are tested first, and then twice as many; small atoms make strong lemmas


class Task(NamedTuple):
    """One case of one split, both numbered from 0. The solver gives it back after so many `conflicts`."""

    conflicts: int
    case: int
    split: int


class Example(NamedTuple):
    """A row of values or costs for each type. If shares alone are asked about, their best ratio is `ratio` or worse."""

    ratio: Fraction
    rows: list[list[Fraction]]
    counts: Sequence[int]


def serve(listing: Listing, channel: Channel) -> None:
    """Answer each task and ratio that arrive. The ratios must never get better."""
    solver_of = cache(lambda split: Solver(Encoding(listing, listing.splits[split])))
    while True:
        task, ratio = channel.receive()
        try:
            channel.send(solver_of(task.split).attempt(task.case, ratio, task.conflicts))
        except MemoryError:
            channel.send(GaveUp("memory ran out"))


class Solver:
    """It keeps what it has learnt from one attempt to the next. `lemmas` has the first type's, with multipliers."""

    def __init__(self, encoding: Encoding) -> None:
        self._encoding, formula = encoding, encoding.formula
        self._sat, self._case = SatSolver(name=SAT_SOLVER), len(encoding.cases)
        self._comparisons = sorted(formula.atoms, key=lambda atom: (atom.less | atom.more).bit_count())
        self._variables = np.array([formula.atoms[comparison] for comparison in self._comparisons], np.int64)
        rows = simplex.as_rows(
            [*map(encoding.row_of, self._comparisons), *encoding.rows(), encoding.row()]
        )  # never empty
        self._rows, self._fixed_rows = np.split(rows, [len(self._comparisons)])
        self._images = cache(self._images_of)
        self.lemmas: dict[tuple[int, ...], list[int]] = {}

    def attempt(self, case: int, ratio: Fraction, conflicts: int) -> Verdict[Example]:
        self._move_to(case)
        sat, encoding = self._sat, self._encoding
        assumed, before = encoding.cases[case], sat.accum_stats()["conflicts"]
        while (left := conflicts + before - sat.accum_stats()["conflicts"]) > 0:
            sat.conf_budget(left)
            if (is_satisfiable := sat.solve_limited([assumed])) is None:
                break
            if not is_satisfiable:
                return Refuted("no values")
            model, kinds = np.array(sat.get_model()), range(len(encoding.counts))
            chosen = [np.flatnonzero(model[self._variables + kind - 1] > 0).tolist() for kind in kinds]
            found = [self._numbers(atoms, ratio) for atoms in chosen]
            if all(found):
                return Found(self._example(found, chosen))
            conflicts -= CONFLICTS_PER_MODEL
        return POSTPONED

    def _move_to(self, case: int) -> None:
        """Earlier cases are ruled out by a fact, which is far quicker than an assumption. To go back is to restart."""
        formula = self._encoding.formula
        if case < self._case:
            self._sat.delete()
            self._sat = SatSolver(name=SAT_SOLVER, bootstrap_with=formula.clauses)
            self._sat.add_clause([formula.size, -formula.size])  # so that a model has every variable
            self._sat.append_formula([clause for lemma in self.lemmas for clause in formula.of_each_type(lemma)])
        self._sat.add_clause([self._encoding.from_here[case]])
        self._case = case

    def _numbers(self, atoms: list[int], ratio: Fraction) -> list[Fraction]:
        """Small numbers with these comparisons. If there are none, the list is empty, and lemmas are learnt."""
        encoding, tested = self._encoding, FIRST_ATOMS
        solve = simplex.in_integers if encoding.question.values else simplex.minimise
        always = np.concatenate([self._fixed_rows, simplex.as_rows([encoding.ratio_row(ratio)])])
        while True:
            found = solve([1] * encoding.width, np.concatenate([self._rows[atoms[:tested]], always]))
            if isinstance(found, simplex.Infeasible):
                break
            if tested >= len(atoms):
                return found
            tested *= 2
        atoms = atoms[:tested]
        blamed = {atoms[index]: times for index, times in found.multipliers.items() if index < len(atoms)}
        for lemma in dict.fromkeys(zip(*map(self._images, blamed))) or [()]:
            self.lemmas[lemma] = list(blamed.values())
            self._sat.append_formula(encoding.formula.of_each_type(lemma))
        return []

    def _images_of(self, atom: int) -> list[int]:
        """Its negation under each automorphism."""
        less, more, is_strict = self._comparisons[atom]
        symmetries, atoms = self._encoding.listing.automorphisms, self._encoding.formula.atoms
        return [-atoms[Comparison(moved(less, images), moved(more, images), is_strict)] for images in symmetries]

    def _example(self, found: list[list[Fraction]], chosen: list[list[int]]) -> Example:
        encoding, question, goods = self._encoding, self._encoding.question, self._encoding.listing.graph.size
        ratios = [Fraction(1)]
        if question.is_about_shares and question.values:  # a poor bundle is worse than the threshold by 1 or more
            ratios = [(numbers[goods + 1] + (1 if question.chores else -1)) / numbers[goods] for numbers in found]
        elif question.is_about_shares:
            found = list(map(self._worst_numbers, chosen))
            ratios = [numbers[goods + 1] / numbers[goods] for numbers in found]
        rows = [numbers[:goods] for numbers in found]
        return Example(min(ratios) if question.chores else max(ratios), rows, encoding.counts)

    def _worst_numbers(self, atoms: list[int]) -> list[Fraction]:
        """Those with the worst threshold for their share, if a poor bundle may meet the threshold exactly."""
        encoding, share, threshold = self._encoding, self._encoding.notions.share, self._encoding.notions.threshold
        unit, least = (threshold, share) if encoding.question.chores else (share, threshold)
        rows = [[*row[:-1], 0] for row in self._rows[atoms].tolist() + self._fixed_rows.tolist()]
        rows += [encoding.row((1, unit), constant=-1), encoding.row((1, encoding.everything), (-1, threshold))]
        found = simplex.minimise(encoding.row((1, least))[:-1], simplex.as_rows(rows))
        assert not isinstance(found, simplex.Infeasible)
        return found
