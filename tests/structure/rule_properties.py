"""Seeded properties for the pruning rules. Each takes a seed, and yields questions with the verdicts on them.

The questions come from `rule_questions`. Reach the product through its modules, as in `cover.CoverMethod`, because
those are the names that a mutation replaces.
"""

from dataclasses import replace
from functools import cache
from itertools import islice, repeat
from random import Random
from unittest.mock import patch

import networkx as nx
from all_owners import merit, random_case
from cases import ask, forest, line, query_of, tuned
from exhaustive import Reference, worth
from rule_questions import (
    Question,
    few_goods,
    in_components,
    large_values,
    many_bundles,
    on_the_edge,
    one_type,
    padded,
    thin,
    tree_graph,
    two_types,
    unconstrained,
    unconstrained_chores,
    with_chores,
)

from mmsasp.core import parts, tuning
from mmsasp.core.choices import Choices
from mmsasp.core.demands import Product, Quorum, Sum
from mmsasp.core.graph import Graph
from mmsasp.core.meter import Meter, finish
from mmsasp.core.query import Query
from mmsasp.core.scenario import constraints_of, numbered
from mmsasp.core.verdict import Found, GaveUp, Refuted
from mmsasp.native import cover, cycle, peel, prices, tree, treewidth
from mmsasp.solvers import sat
from mmsasp.structure import (
    allocation_diagram,
    bounds,
    bundle_listing,
    connected_cuts,
    kernel,
    set_packing,
    split_diagram,
    subset_listing,
)
from mmsasp.structure.masks import MaskGraph

PLENTY = 10**9


def forget_lists():
    """Empty the caches. A mutated function has its own."""
    for function in (bundle_listing.list_bundles, subset_listing.list_subsets):
        function.__globals__["_kept"].clear()


def answers(make_method, questions, **constants):
    """A fresh method's verdict on each question, under the given tuning constants."""
    for question in questions:
        with tuned(**constants):
            verdict = ask(make_method(), question.query)
        yield question, verdict


def decided(verdicts):
    """For searches that may give up."""
    return [(question, verdict) for question, verdict in verdicts if not isinstance(verdict, GaveUp)]


# Properties


def counting(seed):
    for question in few_goods(seed) + with_chores(seed) + unconstrained_chores(seed):
        query = question.query
        weights, agents, threshold = query.weights[0], len(query.types), query.thresholds[0]
        too_high, refutation = bounds.counting_bound(weights, agents)
        verdicts = [bounds.by_total(query)]
        if threshold >= too_high:
            verdicts.append(refutation)
        if threshold > 0 or query.chores:
            verdicts.append(bounds.by_kernel(query.graph, weights, agents, threshold, query.chores))
        yield from ((question, verdict) for verdict in verdicts if isinstance(verdict, Refuted))


def forests(seed):
    return answers(tree.TreeMethod, one_type(seed, forest) + one_type(seed, tree_graph, "chores", goods=(5, 8)))


def cycles(seed):
    return answers(cycle.CycleMethod, one_type(seed, line) + two_types(seed, line))


def covering(seed):
    return answers(cover.CoverMethod, one_type(seed) + few_goods(seed) + in_components(seed) + unconstrained(seed))


def covering_two_types(seed):
    return answers(cover.CoverMethod, two_types(seed))


def covering_chores(seed):
    questions = with_chores(seed) + unconstrained_chores(seed) + two_types(seed, sign="mixed", goods=(4, 5))
    return answers(cover.CoverMethod, questions)


def covering_in_small_parts(seed):
    """Several batches, several parts to filter, and goods that fit in neither table."""
    forget_lists()
    questions = one_type(seed) + unconstrained(seed) + unconstrained_chores(seed)
    return answers(cover.CoverMethod, questions, BATCH_WORDS=8, FILTERED_CELLS=40, MOST_TABLED_SUMS=4)


def covering_relaxed(seed):
    """Waste is always measured in the relaxation's weights, and the witness is improved."""
    questions = one_type(seed) + (with_chores(seed) if seed % 2 else unconstrained_chores(seed))
    return answers(lambda: cover.CoverMethod(improves=True), questions, RELAXED_BUNDLES=0, RELAXATION_MUST_DROP_TO=1)


def covering_priced(seed):
    """Any list is too long, so the bundles are priced. With an odd seed, even that list is cut short."""
    questions = unconstrained(seed) + unconstrained_chores(seed)
    return decided(answers(cover.CoverMethod, questions, MOST_RELAXED_LISTED=0, MOST_PRICED=3 if seed % 2 else PLENTY))


def listing_large_values(seed):
    questions = large_values(seed)
    yield from answers(cover.CoverMethod, questions, RELAXED_BUNDLES=0 if seed % 2 else PLENTY)
    yield from answers(peel.PeelMethod, [each for each in questions if not each.query.chores], FILTERED_OPTIONS=0)


def listing_wide_masks(seed):
    """More than 64 or 128 goods."""
    questions = [padded(question, 42 if seed % 4 == 0 else 20) for question in one_type(seed)]
    return answers(peel.PeelMethod if seed % 2 else cover.CoverMethod, questions)


@cache
def short_list(seed):
    """A question on which only a few random bundles are allowed, so that the packing must backtrack."""
    rng = Random(f"short list {seed}")
    size, agents = rng.randint(7, 9), rng.randint(3, 4)
    kinds = [[rng.randint(0, 3) for _ in range(size)] for _ in range(2)]
    rows = sorted(rng.choice(kinds) for _ in range(agents))
    reference = Reference(nx.complete_graph(size), rows)
    small = [bundle for bundle in reference.bundles if 2 <= len(bundle) <= 3]
    reference.bundles = rng.sample(small, rng.randint(8, 24))
    thresholds = [rng.randint(1, 4)] * agents
    return reference.bundles, Question(query_of(reference, thresholds), reference.possible(thresholds))


def packing(seed):
    """Waste is measured in weights that have nothing to do with the values, as `Packing` allows."""
    bundles, question = short_list(seed)
    query, rng = question.query, Random(seed)
    weights = [rng.randint(1, 2) for _ in range(query.graph.size)]
    counts = [query.types.count(kind) for kind in range(len(query.weights))]
    candidates, slack = [], sum(weights)
    for kind, values in enumerate(query.weights):
        accepted = [bundle for bundle in bundles if worth(values, bundle) >= query.thresholds[0]]
        lightest = min((worth(weights, bundle) for bundle in accepted), default=0)
        slack -= lightest * counts[kind]
        for bundle in accepted:
            mask = sum(1 << good for good in bundle)
            candidates.append(set_packing.Candidate(worth(weights, bundle) - lightest, mask, kind))
    yield question, finish(set_packing.Packing(weights, candidates, counts, Meter()).steps(slack))


@cache
def no_light_good(seed):
    """Only a window that is narrower than the lightest good is kept."""
    rng = Random(f"no light good {seed}")
    graph, count = thin(rng, rng.randint(6, 8)), rng.randint(2, 3)
    row = [rng.choice([5, 5, 6, 7, 9]) + seed % 2 for _ in graph]
    return on_the_edge(Reference(graph, [row] * count), [0] * count)


def list_widely(graph, weights, low):
    """Ask for the sets worth `low`. The search seems so costly that it goes from `low` - 1 to `low` + 4, if it may."""
    forget_lists()
    with (
        patch.object(bundle_listing.Growth, "estimate", lambda *_: (1000, 0)),
        tuned(MOST_WIDENING=5),
    ):
        finish(bundle_listing.list_bundles(MaskGraph(graph, weights), low, low, True, PLENTY, Meter()))


def covering_after_a_wide_list(seed):
    """A list for a nearby window is still at hand, or one for other edges or values."""
    for question in no_light_good(seed):
        query, threshold = question.query, question.query.thresholds[0]
        small = kernel.shrink(query.graph, query.weights[0], threshold)
        path = Graph.from_edges(small.graph.size, nx.path_graph(small.graph.size).edges)
        earlier = [(small.graph, small.weights, threshold + step) for step in (0, -5, -4, 2)]
        earlier += [(path, small.weights, threshold), (small.graph, [w + 1 for w in small.weights], threshold)]
        for graph, weights, low in earlier if question.possible else earlier[:1]:
            list_widely(graph, weights, low)
            yield question, ask(cover.CoverMethod(), query)


def covering_after_other_tables(seed):
    """The tables of a like question are still at hand, or it was abandoned while it made them."""
    for question in unconstrained(seed):
        query = question.query
        (weights,), agents = query.weights, len(query.types)
        narrow = replace(query, types=(0,) * (agents + 1), thresholds=(sum(weights) // (agents + 1),) * (agents + 1))
        heavier = replace(query, weights=(tuple(weight + 1 for weight in weights),))
        for earlier, pauses in [(narrow, PLENTY), (heavier, PLENTY), (query, 2)]:
            forget_lists()
            with tuned(STEP=1):
                list(islice(cover.CoverMethod().steps(earlier, Meter()), pauses))
            yield question, ask(cover.CoverMethod(), query)


def peeling(seed):
    """With no diagram, so by growth alone where there are three bundles at most."""
    return answers(peel.PeelMethod, one_type(seed) + in_components(seed), PEEL_GLANCE=PLENTY)


def peeling_again(seed):
    """One method gets several questions, with thresholds that fall and rise, and then those on another graph."""
    method = peel.PeelMethod()
    for at_share, above in (one_type(seed), one_type(seed + 1)):
        for question in (above, at_share, above):
            yield from answers(lambda: method, [question], PEEL_GLANCE=PLENTY)


def peeling_below_the_share(seed):
    """Only with much slack is one set asked for several numbers of bundles."""
    at_share, above = in_components(seed)
    query, questions = at_share.query, [above]
    for threshold in range(1, query.thresholds[0]):
        questions.append(Question(replace(query, thresholds=(threshold,) * len(query.types)), True))
    return answers(peel.PeelMethod, questions, PEEL_GLANCE=PLENTY)


def peeling_by_pivots(seed):
    """Lists are narrowed down the search and into components. With an odd seed, further pivots are always tried."""
    few = 0 if seed % 2 else tuning.FEW_OPTIONS
    filtered = 0 if seed % 3 else PLENTY
    return answers(peel.PeelMethod, many_bundles(seed), FEW_OPTIONS=few, FILTERED_OPTIONS=filtered)


def peeling_in_passes(seed):
    """No pivot is listed, and rests are postponed. Local search finds nothing, since it would hide a lost case."""
    questions, effort = [(many_bundles, PLENTY), (many_bundles, 1000), (in_components, 5)][seed % 3]
    constants = {"MOST_OPTIONS": -1, "PEEL_ROOMY": 1, "PEEL_GLANCE": PLENTY, "PEEL_SEARCH_EVERY": 1}
    with patch.object(peel._Peeler, "_by_local_search", lambda *_: repeat([])):
        return list(answers(peel.PeelMethod, questions(seed), PEEL_FIRST_EFFORT=effort, **constants))


def peeling_by_cuts(seed):
    """A diagram is always tried, and is now and then too large."""
    for work, cuts in [(PLENTY, PLENTY), (PLENTY, 2), (200, PLENTY)]:
        yield from answers(peel.PeelMethod, one_type(seed), PEEL_GLANCE=0, PEEL_DIAGRAM_WORK=work, PEEL_CUTS=cuts)


def cut_within(seed, budget):
    for question in one_type(seed):
        graph, (weights,) = question.query.graph, question.query.weights
        agents, threshold = len(question.query.types), question.query.thresholds[0]
        if agents <= 3 and threshold > 0:
            goods = set(range(graph.size))
            near = [frozenset(graph.neighbours(good)) for good in range(graph.size)]
            steps = connected_cuts.split_by_cuts(near, weights, goods, agents, threshold, budget, Random(seed), Meter())
            yield question, finish(steps)


def cutting(seed):
    return cut_within(seed, connected_cuts.Budget(PLENTY, PLENTY))


def cutting_on_a_budget(seed):
    for most in (1, 2, 3, 4):
        yield from decided(cut_within(seed, connected_cuts.Budget(PLENTY, cuts=PLENTY, sums=most)))
        yield from decided(cut_within(seed, connected_cuts.Budget(PLENTY, cuts=most)))


def numbering(seed):
    """A count of 0 refutes. Left-over goods may as well be whole components."""
    for question in one_type(seed) + in_components(seed) + with_chores(seed):
        query = question.query
        steps = split_diagram.steps_through(query.graph)
        diagram = allocation_diagram.AllocationDiagram(query, steps, symmetry=True, apart=True, memory=PLENTY)
        yield question, Found(diagram.allocation(0)) if diagram.count else Refuted("no path")


def tabulate(questions, beams=(), **constants):
    """With no narrow pass by default, since one that finds a witness would hide what the full pass drops."""
    return answers(lambda: treewidth.TreewidthMethod(None, 2**40), questions, BEAMS=beams, **constants)


def tables_in_pairs(seed):
    return tabulate(one_type(seed) + in_components(seed), ROWS_COMPARED_IN_PAIRS=PLENTY)


def tables_by_masks(seed):
    return tabulate(one_type(seed) + in_components(seed), ROWS_COMPARED_IN_PAIRS=0)


def tables_in_batches(seed):
    """Both comparisons take turns on the rows of one key."""
    return tabulate(one_type(seed), ROWS_COMPARED_IN_PAIRS=2, ROWS_PER_BATCH=2)


def tables_of_chores(seed):
    for most in (0, PLENTY):
        yield from tabulate(with_chores(seed), ROWS_COMPARED_IN_PAIRS=most)


def tables_of_two_types(seed):
    questions = two_types(seed, goods=(4, 6)) + two_types(seed, sign="mixed", goods=(4, 5))
    return tabulate(questions, ROWS_COMPARED_IN_PAIRS=PLENTY if seed % 2 else 0)


def tables_with_beams(seed):
    return tabulate(one_type(seed), beams=(1, 2), LIGHT_WIDTH=-1)


def listed_chores(seed):
    return answers(lambda: sat.SatMethod(Choices(formulation="bundles")), with_chores(seed))


def contracted(seed):
    return answers(lambda: sat.SatMethod(Choices(formulation="decomposition")), one_type(seed))


def restricted(seed):
    """One good goes to one agent, or to nobody."""
    rng, (question, _) = Random(seed), one_type(seed, goods=(5, 7))
    query = question.query
    graph = nx.empty_graph(query.graph.size)
    graph.add_edges_from(query.graph.edges())
    reference = Reference(graph, [query.weights[0]] * len(query.types))
    restrictions = [{good: frozenset([rng.choice([0, None])])} for good in graph]
    questions = [Question(replace(query, restriction=r), reference.possible(query.thresholds, r)) for r in restrictions]
    return answers(lambda: sat.SatMethod(Choices(formulation="bundles")), questions)


def crowded(seed):
    """More agents than goods. Exhaustive search also answers the question without the idle ones."""
    rng = Random(f"crowded {seed}")
    graph, agents, chores = forest(rng, rng.randint(1, 3)), rng.randint(4, 6), rng.random() < 0.6
    kinds = [[rng.randint(-3, 1) if chores else rng.randint(0, 3) for _ in graph] for _ in range(2)]
    rows = [kinds[rng.random() < 0.2] for _ in range(agents)]
    usual, rare = (rng.randint(-3, 1) for _ in range(2))
    thresholds = [rare if rng.random() < 0.2 else usual for _ in rows]
    restriction = {good: frozenset(rng.sample([None, *range(agents)], 2)) for good in graph if rng.random() < 0.3}
    reference = Reference(graph, rows, chores)
    question = Question(query_of(reference, thresholds, restriction), reference.possible(thresholds, restriction))
    fewer, kept = kernel.without_idle(question.query)
    smaller = Reference(graph, [fewer.weights[kind] for kind in fewer.types], chores)
    bundles = next(smaller.allocations(fewer.thresholds, fewer.restriction), None)
    if bundles is None:
        yield question, Refuted("exhaustive search")
    else:
        served = dict(zip(kept, bundles))
        yield question, Found([list(served.get(agent, ())) for agent in range(agents)])


# Prices


@cache
def best_totals_and_products(seed):
    """The best total, product and last rank of leximin above some thresholds, and one more than each."""
    rng = Random(seed)
    rules = tuple(rng.sample(["most_goods", "conflicts", "categories", "forbidden", "required"], seed % 2))
    case = random_case(seed, rules, ["goods", "goods", "goods", "chores", "mixed"][seed % 5], large=seed % 7 == 3)
    numbering, (limits, wishes), envy = (
        numbered(case.scenario),
        constraints_of(case.scenario),
        ("ef1",) * (seed % 6 == 1),
    )
    units = [numbering.valuation(agent).unit for agent in case.scenario.agents]
    found = [[int(value / unit) for value, unit in zip(case.allocations[b], units)] for b in case.meeting(envy)]
    needs = [min(rng.choice(found or [[0]]))] * len(units)
    factors, restriction = numbering.factors(), wishes.restriction(len(units), case.chores)
    weights = tuple(kind.weights for kind in numbering.types)
    query = Query(numbering.graph, weights, numbering.agent_types(), tuple(needs), case.chores, restriction)
    query = replace(query, rules=(limits,) * bool(limits), demands=tuple(parts.find("notion", name) for name in envy))
    questions = [Question(query, bool(found))]
    if worths := [[f * value for f, value in zip(factors, values)] for values in found if min(values) >= needs[0]]:
        total, (positive, product) = max(map(sum, worths)), max(merit("nash", values) for values in worths)
        leximin = max(map(sorted, worths))
        for more in (0, 1):
            levels = [*leximin[:-1], leximin[-1] + more]
            bars = [tuple(-(-level // factor) for factor in factors) for level in levels]
            quorums = tuple(Quorum(row, len(units) - rank) for rank, row in enumerate(bars))
            demands = [quorums, (Sum(factors, total + more),)]
            demands += [(Product(factors, positive, product + more),)] * (not case.chores)
            questions += [Question(replace(query, demands=query.demands + each), not more) for each in demands]
    return sorted(questions, key=lambda question: Product not in map(type, question.query.demands))


def priced(seed):
    method = prices.PricesMethod()
    for question in best_totals_and_products(seed):
        yield question, ask(method, question.query)
