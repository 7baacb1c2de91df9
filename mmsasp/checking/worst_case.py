"""Checks a worst case: its scenario by trying every allocation, and its certificate that nothing is worse.

docs/worst-case-method.md has the argument, and names its steps as is done here.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict
from fractions import Fraction
from functools import cache, partial
from itertools import islice, pairwise
from pathlib import Path
from typing import Any

from mmsasp.checking import clausal, divisions
from mmsasp.checking.divisions import MOST_PARTITIONS, Partition
from mmsasp.checking.manifest import MANIFEST, manifest_of
from mmsasp.checking.proof import Proof, parse, require
from mmsasp.checking.sets import Sets, goods_of
from mmsasp.core.errors import InputError, VerificationError, counted
from mmsasp.core.exact import show
from mmsasp.core.graph import Graph
from mmsasp.core.notions import described, with_article
from mmsasp.core.scenario import Scenario, constraints_of, numbered
from mmsasp.core.worst_case import Question, WorstCase
from mmsasp.formats.graphs import bare
from mmsasp.formats.json_text import expect
from mmsasp.formats.readings import Options
from mmsasp.translate.cnf.formula import Formula

FORMAT = 3
LEMMAS = "lemmas.txt"
STATEMENTS = {b"poor": (True, 1), b"not-poor": (True, -1), b"modest": (False, 1), b"not-modest": (False, -1)}
"""A bundle is *poor* if it is worse than the ratio, and *modest* if it is no better than the share, which is 1."""

Literal = tuple[bool, int, int]
"""Whether it is about being poor, its sign, and its bundle."""
Watch = Callable[[float], None]
"""Gets how much of a proof has been read, and may raise to stop."""


def objection(question: Question) -> str | None:
    if question.is_about_shares and question.values is None:
        return None
    return "a certificate is for shares over all real values: the ratio, the price, --worse-than or --require mms"


def bound_of(outcome: WorstCase) -> Fraction:
    """The ratio that no values are worse than, if the outcome says so."""
    question = outcome.question
    number = Fraction(1) if question.require else getattr(outcome, question.measure)
    number = number if question.worse_than is None else question.worse_than
    is_in_range = number >= 1 if question.chores or question.price else 0 <= number <= 1
    require(is_in_range, f"no {question.measure} can be {show(number)}")
    return question.converted(number)


def graph_of(given: Any, graph_format: str | None = None, ends: str | None = None) -> Scenario:
    """As `worst-case` reads it; but a file, perhaps from a stranger's folder, must not pass for a named graph."""
    if isinstance(given, str) and given.partition(":")[0] in bare.NAMED and ":" in given and os.path.lexists(given):
        raise InputError(f"{given} names both a graph and a file; write ./{given} for the file, or leave its folder")
    return bare.bare_graph(given, graph_format, ends)


def examine(graph: Graph, outcome: WorstCase, folder: Path | None, watch: Watch) -> list[tuple[str, bool]]:
    """Each claim, and whether it is established. Raises VerificationError if one is false, or its proof is wrong."""
    question, scenario, claims = outcome.question, outcome.scenario, []
    if not question.agents:
        return [("anything, since the result does not say what was asked", False)]
    _check_form(graph, outcome)
    bound, lists = bound_of(outcome), cache(lambda: Lists(graph, question, watch))
    is_exact, number = question.key == question.measure, f"{question.measure} of {show(question.converted(bound))}"
    require(scenario is not None or bound == 1 or not is_exact, f"the {number} has no scenario")
    if scenario is not None:
        _check_setting(graph, question, scenario)
        if not question.is_about_shares:
            claims.append((f"the scenario has no {described(question.require)}, which allocate can confirm", False))
        else:
            ratio = lists().ratio_of(scenario)
            is_worse = ratio > bound if question.chores else ratio < bound
            require(ratio == bound if is_exact else is_worse, f"the scenario's ratio is {show(ratio)}")
            claims.append((f"the scenario has a {question.measure} of {show(question.converted(ratio))}", True))
    if is_exact or scenario is None:
        items = f"{counted(graph.size, 'chore' if question.chores else 'good')} and {counted(graph.edge_count, 'edge')}"
        always = f"{with_article(described(question.require))} always exists"
        claim = f"on these {items}, for {question.setting}, "
        claim += always if question.require else f"no values are worse than a {number}"
        if outcome.proved and folder is not None:
            require(not (reason := objection(question)), f"{folder}: {reason}")
            _check_certificate(graph, question, bound, folder, watch)
        claims.append((claim, outcome.proved and folder is not None))
    return claims


def _check_form(graph: Graph, outcome: WorstCase) -> None:
    """Its parts must fit each other, and the graph."""
    question, scenario = outcome.question, outcome.scenario
    asked = asdict(question) | {"require": question.require or None}
    require(question == Question.of(**asked), "its question is none that worst-case can ask")
    wanted = WorstCase.of(question, None, scenario, "" if outcome.proved else "stopped")
    for key in ("ratio", "price", "always", "worse"):
        stated, fitting = getattr(outcome, key), getattr(wanted, key)
        fits = isinstance(stated, Fraction) if isinstance(fitting, Fraction) else stated is fitting
        require(fits, f"its {key} does not fit")
    has_proof = outcome.proved and not objection(question) and (question.key == question.measure or scenario is None)
    require(has_proof or not outcome.certified, "it says that it is certified, but no certificate can show it")
    if outcome.graph is not None:
        stated = bare.read(outcome.graph, Options(graph_format="graph6"), "graph")
        require(numbered(stated).graph == graph, "it is about another graph")


def _check_setting(graph: Graph, question: Question, scenario: Scenario) -> None:
    require(numbered(scenario).graph == graph, "the scenario has another graph, or its goods in another order")
    has_agents = len(scenario.agents) == question.agents and len(numbered(scenario).types) <= question.types
    require(has_agents and not any(constraints_of(scenario)), f"the scenario is not one for {question.setting}")
    sign = -1 if question.chores else 1
    for size in (sign * scenario.value(key, [good]) for key in scenario.counts for good in scenario.goods):
        is_allowed = question.values is None or (size.denominator == 1 and size <= question.values)
        require(size >= 0 and is_allowed, f"the scenario has the value {show(sign * size)}, which was not asked about")
    require(scenario.chores == question.chores, "one of the scenario and the question is about chores")


class Lists:
    """`own` has the partitions that can show a share, and `whole` those into as many bundles as can be given."""

    def __init__(self, graph: Graph, question: Question, watch: Watch) -> None:
        self.graph, self.question, self._watch = graph, question, watch
        self.sign = -1 if question.chores else 1
        self.parts = min(question.parts, graph.size) if question.chores else question.parts
        self.own = self._listed(Graph(graph.size, None) if question.price else graph, self.parts)
        self.whole = self._listed(graph, min(question.agents, graph.size))

    def _listed(self, graph: Graph, parts: int) -> list[Partition]:
        sets, found = Sets(graph), []
        for partition in islice(divisions.partitions(sets, sets.everything, parts), MOST_PARTITIONS + 1):
            self._watch(0)
            found.append(partition)
        if len(found) > MOST_PARTITIONS:
            raise InputError(f"the graph has more than {MOST_PARTITIONS:,} partitions, too many to check")
        return sorted(found)

    def allocations(self, counts: Sequence[int], partitions: Sequence[Partition]) -> Iterator[list[tuple[int, int]]]:
        """Each has the type and the bundle of each agent."""
        kinds, size = [kind for kind, count in enumerate(counts) for _ in range(count)], len(partitions[0])
        if len(partitions) * divisions.most_seatings(counts, size) > divisions.most_allocations(len(kinds)):
            raise InputError("there are too many allocations to check")
        for partition in partitions:
            self._watch(0)
            for seats in divisions.seatings(tuple(counts), size):
                yield [(kind, (*partition, 0)[seat]) for kind, seat in zip(kinds, seats)]

    def ratio_of(self, scenario: Scenario) -> Fraction:
        """Its best ratio, or 1 if that is better. Among agents whose shares are not 0, whole allocations are best."""
        numbering, counts, levels = numbered(scenario), [], []
        for number, kind in enumerate(numbering.types):
            worth = cache(partial(_worth, kind.weights))
            if share := max((min(map(worth, partition)) for partition in self.own), default=0):
                counts.append(numbering.agent_types().count(number))
                levels.append((worth, abs(share)))
        if not counts or (self.question.chores and len(counts) < len(numbering.types)):  # she can take all chores
            return Fraction(1)
        level = cache(lambda kind, bundle: Fraction(levels[kind][0](bundle), levels[kind][1]))
        allocations = self.allocations(counts, self._listed(self.graph, min(sum(counts), self.graph.size)))
        best = max(min(level(kind, bundle) for kind, bundle in seats) for seats in allocations)
        return abs(min(best, Fraction(self.sign)))

    def classes(self, automorphisms: Sequence[Sequence[int]], cases: Sequence[Sequence[int]]) -> list[list[Partition]]:
        """For each case, its images that no earlier case has. Together they must be all of `own`."""
        goods, edges, left = list(range(self.graph.size)), set(self.graph.edges()), set(self.own)
        for images in automorphisms:
            require(sorted(images) == goods, "one of its automorphisms is no permutation of the goods")
            require({tuple(sorted((images[u], images[v]))) for u, v in edges} == edges, "an automorphism is none")
        found = []
        for first in map(tuple, cases):
            self._watch(0)
            require(first in left, "one of its cases is no partition, or the image of an earlier one")
            orbit = {tuple(sorted(sum(1 << each[g] for g in goods_of(b)) for b in first)) for each in automorphisms}
            found.append([first, *sorted(left & orbit - {first})])
            left.difference_update(found[-1])
        require(not left, "its cases miss a partition")
        return found

    def lemmas(self, proof: Proof, ratio: Fraction) -> Iterator[list[Literal]]:
        """Each line has statements that cannot all hold, each after its multiplier and before its bundle.

        Their weighted sum says that `sum(weights[g] * v[g])` is at most `bound`, or less. No v[g] has the wrong sign,
        and they add up to the number of parts, so that sum is least when one good has it all.
        """
        bundles = {bundle for partition in self.own + self.whole for bundle in (*partition, 0)}
        for words in filter(None, proof.lines()):
            require(len(words) % 3 == 0 and STATEMENTS.keys() >= set(words[1::3]), "it has a line that is no lemma")
            weights, bound, is_strict, literals = [0] * self.graph.size, Fraction(0), False, []
            for factor, statement, goods in zip(words[::3], words[1::3], words[2::3]):
                (is_poor, sign), bundle = STATEMENTS[statement], parse(goods, 0, 1 << self.graph.size)
                require(bundle in bundles, "a lemma has a bundle that is in no partition")
                times = sign * parse(factor, 1, 1 << 4096)
                for good in goods_of(bundle):
                    weights[good] += times
                bound += times * self.sign * (ratio if is_poor else 1)
                is_strict |= is_poor == (sign > 0)
                literals.append((is_poor, sign, bundle))
            least = self.parts * min(self.sign * weight for weight in weights)
            require(least > bound or (least == bound and is_strict), "the statements of a lemma can all hold")
            yield literals

    def formula(
        self, counts: tuple[int, ...], classes: Sequence[Sequence[Partition]], lemmas: Iterable[list[Literal]]
    ) -> Formula:
        """It has a model if some values of types with these counts are worse than the ratio."""
        formula, kinds = Formula(), range(len(counts))
        cases, from_here = ([formula.new() for _ in classes] for _ in range(2))
        is_so = cache(lambda kind, is_poor, bundle: formula.new())
        formula.clauses += [
            [is_so(k, True, bundle) for k, bundle in seats] for seats in self.allocations(counts, self.whole)
        ]
        shows = {(kind, partition): formula.new() for kind in kinds for partition in self.own}
        for (kind, partition), variable in shows.items():  # Unit shares.
            modest = [is_so(kind, False, bundle) for bundle in partition]
            formula.clauses += [[variable, *(-each for each in modest)], *([-variable, each] for each in modest)]
        formula.clauses += [[shows[kind, partition] for partition in self.own] for kind in kinds]
        formula.clauses += [[from_here[0]], [-from_here[-1], cases[-1]]]  # Cases.
        for case, start, alike in zip(cases, from_here, classes):
            formula.clauses += [[-case, start], [-case, shows[0, alike[0]]]]
        for case, (start, later), alike in zip(cases, pairwise(from_here), classes):
            formula.clauses += [[-start, case, later], [-later, start]]
            formula.clauses += [[-later, -shows[k, p]] for p in alike for k in kinds if counts[k] == counts[0]]
        for lemma in lemmas:
            formula.clauses += [[-sign * is_so(k, is_poor, bundle) for is_poor, sign, bundle in lemma] for k in kinds]
        return formula


def _worth(weights: Sequence[int], bundle: int) -> int:
    return sum(weights[good] for good in goods_of(bundle))


def _check_certificate(graph: Graph, question: Question, ratio: Fraction, folder: Path, watch: Watch) -> None:
    with manifest_of(folder, FORMAT, ("edges", "question", "sha256", "automorphisms", "cases")) as data:
        digests = expect(data["sha256"], dict, "sha256")
        for key in ("automorphisms", "cases"):
            for row in expect(data[key], list, key):
                for number in expect(row, list, key):
                    expect(number, int, key)
    require(data["edges"] == list(map(list, graph.edges())), f"{folder} was made for another graph")
    if question.agents >= graph.size if question.chores else question.parts > graph.size:
        return  # Enough goods: each chore can go to an agent of its own, or all shares of goods are 0.
    lists, path = Lists(graph, question, watch), folder / MANIFEST
    try:
        classes, path = lists.classes(data["automorphisms"], data["cases"]), folder / LEMMAS
        lemmas = list(lists.lemmas(Proof(path, digests.get(path.name), watch), ratio))
        for number, counts in enumerate(divisions.splits(question.agents, question.types), 1):
            formula, path = lists.formula(counts, classes, lemmas), folder / f"{number}.drat"
            clausal.require_stored(formula, path.with_suffix(".cnf"))
            clausal.check(formula, Proof(path, digests.get(path.name), watch))
    except (VerificationError, OSError) as fault:
        raise VerificationError(f"{path} does not prove that no values are worse: {fault}") from None
