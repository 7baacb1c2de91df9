"""A prover per kind of proof. Each is a method that, when it refutes, has written its proof to `stem`.KIND.

Nothing here is trusted. Where the checker fixes a convention, such as how goods are numbered or which bundles are
listed, a prover takes it from the checker, and brings only the search.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TextIO

from mmsasp.checking import listed
from mmsasp.checking.bundles import bundles_for, needs_of
from mmsasp.checking.counting import reduced
from mmsasp.checking.growth import LEAF, Lemmas
from mmsasp.checking.proof import Allowance
from mmsasp.checking.sets import goods_of
from mmsasp.core import tuning
from mmsasp.core.choices import Choices
from mmsasp.core.elimination import by_least_degree
from mmsasp.core.errors import VerificationError
from mmsasp.core.meter import Meter, Pausing
from mmsasp.core.method import Steps
from mmsasp.core.query import Query, groups
from mmsasp.core.verdict import Affirmed, GaveUp, Refuted
from mmsasp.formats.files import write_whole
from mmsasp.native.treewidth import eliminate, within_memory
from mmsasp.native.treewidth.rows import Rows
from mmsasp.native.treewidth.tables import Table, Tables
from mmsasp.structure.masks import MaskGraph
from mmsasp.structure.set_packing import Candidate, Packing
from mmsasp.translate.cnf.allocation import query_formula
from mmsasp.translate.cnf.formula import Formula
from mmsasp.translate.cnf.writing import write_cnf

GROWTH_PIVOT_GOODS = 30  # from so many, a lemma grows from the good with the cheapest bundles


class Prover:
    name = ""

    def __init__(self, stem: str) -> None:
        self._stem = stem
        self._file: TextIO

    def steps(self, query: Query, meter: Meter) -> Steps:
        with open(f"{self._stem}.{self.name}", "w", encoding="ascii") as self._file:
            try:
                return (yield from self._prove(query, meter))
            except VerificationError as limit:
                return GaveUp(f"would not pass the checker: {limit}")

    def _prove(self, query: Query, meter: Meter) -> Steps:
        raise NotImplementedError

    def _write(self, numbers: Iterable[int]) -> None:
        words = [str(number) if number.bit_length() < 24 else hex(number) for number in numbers]
        for start in range(0, len(words), 50):
            self._file.write(" ".join(words[start : start + 50]) + "\n")


class TablesProver(Prover):
    """The full pass of the treewidth oracle, with its tables written out."""

    name = "tables"

    def _prove(self, query: Query, meter: Meter) -> Steps:
        order, rows = [good for good, _ in by_least_degree(query.graph)], Rows(query, groups(query))
        self._write(order)
        tables = Tables(rows, None, meter)
        tables.record = lambda table: self._write_table(table, rows)
        last = yield from within_memory(tuning.TABLE_MEMORY // 2, eliminate(query.graph, order, tables))
        if isinstance(last, GaveUp):
            return last
        return Affirmed() if any(map(rows.serves_all, last.rows.get(((), ()), {}))) else Refuted("the tables")

    def _write_table(self, table: Table, rows: Rows) -> None:
        self._write([len(table.rows)])
        for (pieces, labels), under in table.rows.items():
            key, tops = [piece for _, piece in sorted(zip(table.scope, pieces))], rows.shape(labels).tops
            self._write([*key, len(under)])
            values = [rows.column(under, rows.shift(piece), tops) for piece in dict.fromkeys(key)]
            self._write(field for row in zip(rows.bundles(under, tops), *values) for field in row)


class ListedProver(Prover):
    """The weights of the linear relaxation and the packing of `cover`, with its cases written out."""

    name = "listed"

    def _prove(self, query: Query, meter: Meter) -> Steps:
        from mmsasp.structure.candidates import blend
        from mmsasp.structure.relaxation import dual_weights
        from mmsasp.structure.set_arrays import masks_of

        (sets, groups), allowance = needs_of(query), Allowance(lambda: None)
        bundles: list[list[int]] = [[] for _ in groups]
        for group, own in zip(groups, bundles):
            for bundle in bundles_for(group, sets, allowance):
                own += [bundle] if bundle else []
                if sum(map(len, bundles)) > listed.MOST_BUNDLES:
                    return GaveUp("would have to list too many bundles")
                if meter.due(30 if bundle else 1000):
                    yield
        counts = [group.agents for group in groups]
        weights = groups[0].values if len(groups) == 1 else blend([(group.values, group.threshold) for group in groups])
        idle = [group.threshold <= 0 for group in groups] if query.chores else None
        weighings = [list(weights or [0] * sets.size)]
        if len(groups) == 1 and len(bundles[0]) > tuning.RELAXED_BUNDLES and sets.size <= tuning.MOST_RELAXED_GOODS:
            masks = masks_of(bundles[0], sets.size)
            weighings.append((yield from dual_weights(masks, sets.size, counts[0], query.chores, meter)))
        options = (_weighed(weights, bundles, counts, bool(idle and idle[0])) for weights in weighings)
        weights, floors, candidates, slack = min(options, key=lambda option: len(option[2]))
        self._write(weights)
        self._write(floors)
        packing = Packing(weights, candidates, counts, meter, idle)
        packing.record = lambda state, pivot: self._write([*state, pivot])
        verdict = yield from packing.steps(slack)
        return verdict if isinstance(verdict, Refuted) else Affirmed()


def _weighed(
    weights: list[int], bundles: list[list[int]], counts: list[int], may_be_empty: bool
) -> tuple[list[int], list[int], list[Candidate], int]:
    """The weights, each group's floor, the bundles that the slack affords, and the slack."""
    costs = [[sum(weights[good] for good in goods_of(bundle)) for bundle in own] for own in bundles]
    floors = [min([*own, 0] if may_be_empty else own, default=0) for own in costs]
    slack = sum(weights) - sum(floor * count for floor, count in zip(floors, counts))
    candidates = []
    for kind, floor in enumerate(floors):
        priced = zip(costs[kind], bundles[kind])
        candidates += [Candidate(cost - floor, bundle, kind) for cost, bundle in priced if cost - floor <= slack]
    return weights, floors, candidates, slack


class GrowthProver(Prover):
    """The cases of `peel`, but with no decision diagram: the bundle of one heavy good, a neighbour at a time."""

    name = "growth"

    def _prove(self, query: Query, meter: Meter) -> Steps:
        self._lemmas, self._meter = Lemmas(query), meter
        self._rest = reduced(query)
        self._fewest: dict[int, int] = {}  # bundles that a set is known to hold
        refuted = yield from self._refute(self._lemmas.sets.everything, self._lemmas.agents)
        return Refuted("the lemmas") if refuted else Affirmed()

    def _refute(self, goods: int, count: int) -> Pausing[bool]:
        """Prove lemmas until the components of `goods` have no room for `count` bundles. False if they do hold them."""
        while sum((rooms := self._lemmas.rooms(goods)).values()) >= count:
            held = {part: self._fewest.get(part, min(room, 1)) for part, room in rooms.items()}
            if sum(held.values()) >= count:
                return False
            part = min((part for part in rooms if held[part] < rooms[part]), key=int.bit_count)
            asked = min(rooms[part], count - sum(held.values()) + held[part])
            if not (yield from self._prove_lemma(part, asked)):
                self._fewest[part] = asked
        return True

    def _pivot(self, free: int, count: int) -> int:
        if count <= 3 or free.bit_count() < GROWTH_PIVOT_GOODS:
            return (free & -free).bit_length() - 1
        from mmsasp.structure.pivots import Pivots

        (values,), threshold = self._rest.weights, self._lemmas.threshold
        slack = sum(values[good] for good in goods_of(free)) - count * threshold
        return Pivots(MaskGraph(self._rest.graph, values), threshold, self._meter).cheapest(free, slack)

    def _prove_lemma(self, free: int, count: int) -> Pausing[bool]:
        """False if `free` does hold `count` bundles."""
        lemmas, first = self._lemmas, self._pivot(free, count)
        tree, cases = [], [(1 << first, 0, lemmas.values[first])]
        while cases:
            inside, outside, value = cases.pop()
            if self._meter.due(10 + free.bit_count() // 3):
                yield
            if lemmas.is_hopeless(free, count, inside, outside):
                tree.append(LEAF)
            elif value >= lemmas.threshold:
                if not (yield from self._refute(free ^ inside, count - 1)):
                    return False
                tree.append(LEAF)
            else:
                options = lemmas.undecided(free, inside, outside)
                good = (options & -options).bit_length() - 1
                tree.append(good)
                cases.append((inside, outside | 1 << good, value))
                cases.append((inside | 1 << good, outside, value + lemmas.values[good]))
        self._write([free, count, first, *tree])
        lemmas.most[free] = count - 1
        return True


class ClausalProver(Prover):
    """CaDiCaL with proof logging. The formula is written beside the proof."""

    name = "drat"

    def __init__(self, stem: str, choices: Choices) -> None:
        super().__init__(stem)
        self._choices = choices

    def _prove(self, query: Query, meter: Meter) -> Steps:
        formula = query_formula(query, self._choices)
        if (steps := (yield from drat_proof(formula, meter))) is None:
            return Affirmed()
        self._file.writelines(f"{step}\n" for step in steps)
        write_whole(f"{self._stem}.cnf", write_cnf(formula))
        return Refuted("a DRAT proof")


def drat_proof(formula: Formula, meter: Meter) -> Pausing[Iterator[str] | None]:
    """Its steps, or None if the formula has a model."""
    import ctypes

    from pysat.solvers import Solver

    with Solver(name="cadical195", with_proof=True) as solver:
        solver.append_formula(formula.clauses)
        meter.add(3 * len(formula.clauses))
        satisfiable, budget = None, tuning.FIRST_CONFLICTS
        while satisfiable is None:
            yield
            solver.conf_budget(budget)
            satisfiable = solver.solve_limited()
            meter.add(100 * budget)
            budget = min(int(budget * tuning.SLICE_GROWTH), 2**30)
        ctypes.CDLL(None).fflush(None)  # the end of the proof may still be in a buffer of the C library
        if satisfiable:
            return None
        steps = solver.get_proof() or []
    false = {str(-clause[0]) for clause in formula.clauses if len(clause) == 1}
    return _trimmed(steps if "0" in steps else [*steps, "0"], false)


def _trimmed(steps: list[str], false: set[str]) -> Iterator[str]:
    """The proof without its needless shortenings. `false` has the literals that the formula's units rule out.

    CaDiCaL replaces each clause that has false literals by a shorter copy. That is most of many proofs, and slow to
    check. The old clause propagates just as the copy does, so it stays in the copy's place.
    """
    stands_for: dict[frozenset[str], str] = {}  # for a copy, the deletion of the clause that stayed
    index = 0
    while index < len(steps):
        step, following = steps[index], steps[index + 1] if index + 1 < len(steps) else ""
        clause, old = (frozenset(line.removeprefix("d").split()[:-1]) for line in (step, following))
        index += 1
        if step.startswith("d"):
            yield stands_for.pop(clause, step)
        elif len(clause) > 1 and following.startswith("d") and clause < old and old - clause <= false:
            stands_for[clause] = stands_for.pop(old, following)
            index += 1
        else:
            if len(clause) == 1:
                false.update(str(-int(literal)) for literal in clause)
            yield step
