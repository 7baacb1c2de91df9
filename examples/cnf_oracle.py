"""An oracle with a CNF of its own: a start for yours.

    mmsasp solve examples/offices.json --strategy paper --oracle examples/cnf_oracle.py:Layers

Its sums are decision diagrams over the values, so it is for small numbers.
"""

from functools import cache
from itertools import combinations

from pysat.formula import IDPool
from pysat.solvers import Solver

from mmsasp import Answer


class Layers:
    """Each good of a bundle lies within some number of steps from the bundle's root."""

    def objection(self, query):
        """Why this oracle cannot take a question, or None. mmsasp then refuses the run, and gets no wrong answer."""
        return "it is for up to 100 goods" if query.graph.size > 100 else None

    def ask(self, query):
        pool, goods, agents = IDPool(), range(query.graph.size), range(len(query.thresholds))
        owns = [[pool.id(("owns", good, agent)) for agent in agents] for good in goods]
        clauses = [*owners(query, owns)]
        for agent in agents:
            hers = [owns[good][agent] for good in goods]
            clauses += connected(query.graph, hers, pool)
            clauses += at_least(query.weights[query.types[agent]], hers, query.thresholds[agent], pool)
        with Solver(name="cadical195", bootstrap_with=clauses) as solver:
            possible, true = solver.solve(), set(solver.get_model() or ())
            conflicts = solver.accum_stats()["conflicts"]
        bundles = [[good for good in goods if owns[good][agent] in true] for agent in agents] if possible else None
        return Answer(possible, bundles, size={"variables": pool.top, "clauses": len(clauses)}, conflicts=conflicts)


def owners(query, owns):
    """A good has one owner at most. The restriction says who that may be, where None stands for nobody."""
    for good, literals in enumerate(owns):
        yield from ([-one, -other] for one, other in combinations(literals, 2))
        allowed = query.restriction.get(good, {*range(len(literals)), None})
        yield from ([-literal] for agent, literal in enumerate(literals) if agent not in allowed)
        if query.chores or None not in allowed:
            yield literals


def connected(graph, hers, pool):
    near = [[pool.id(("near", literal, steps)) for steps in range(graph.size)] for literal in hers]
    yield from ([-one[0], -other[0]] for one, other in combinations(near, 2))  # one root at most
    for good, literal in enumerate(hers):
        yield [-literal, *near[good]]
        yield from ([-within, literal] for within in near[good])
        for steps in range(1, graph.size):
            yield [-near[good][steps], *(near[other][steps - 1] for other in graph.neighbours(good))]


def at_least(weights, literals, threshold, pool):
    clauses = []

    @cache
    def node(index, threshold):
        """A variable that makes the goods from `index` on add up to `threshold`."""
        variable, rest = pool.id(object()), weights[index:]
        if threshold > sum(weight for weight in rest if weight > 0):
            clauses.append([-variable])
        elif threshold > sum(weight for weight in rest if weight < 0):
            clauses.append([-variable, -literals[index], node(index + 1, threshold - weights[index])])
            clauses.append([-variable, literals[index], node(index + 1, threshold)])
        return variable

    root = node(0, threshold)
    return [*clauses, [root]]
