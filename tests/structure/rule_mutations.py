"""For each pruning rule, ways to make it a little too strong, and the property that must notice.

To add one, enter a `Mutation` under its rule. If the usual seeds miss it, search further, and enter the printed seed:

    RULE_SEEDS=5000 pytest tests/structure/test_rules.py -s -k "too_strong and peel_memo"
"""

from collections.abc import Callable
from typing import NamedTuple

import rule_optima as optima
import rule_properties as check


class Mutation(NamedTuple):
    """`snippet` occurs once in the file that states the rule, or else once in the whole package.

    `seed` is tried first, and also on the real code.
    """

    snippet: str
    replacement: str
    property: Callable
    seed: int = 0


MUTATIONS = {
    "peel memo": [
        Mutation("inf) <= self._threshold", "inf) <= self._threshold + 1", check.peeling_again),
        Mutation("if kernel != self._kernel:", "if self._kernel is None:", check.peeling_again),
        Mutation(
            "self._refuted[free, count] = self._threshold",
            "self._refuted[free, count] = self._refuted[free, count - 1] = self._threshold",
            check.peeling_below_the_share,
            317,
        ),
        Mutation(
            "self._refuted.get((free, count), inf) <= self._threshold",
            "any(old & free == old and count == n for old, n in self._refuted)",
            check.peeling,
            3026,
        ),
        Mutation(
            "count) if isinstance(verdict, Refuted) else",
            "count) if not isinstance(verdict, Found) else",
            check.peeling_in_passes,
        ),
    ],
    "average": [
        Mutation("sum(weights) // agents", "(sum(weights) - 1) // agents", check.counting),
    ],
    "nothing of value": [
        Mutation("for weight in weights) < agents", "for weight in weights) <= agents", check.counting, 4),
        Mutation("weight > 0", "weight > 1", check.counting),
    ],
    "worst chore": [
        Mutation("max(weights) <= 0", "max(weights) <= 1", check.counting, 29),
        Mutation("threshold > min(", "threshold >= min(", check.forests, 1),
        Mutation("worst[count - (k + 1)]", "worst[max(0, count - (k + 2))]", check.counting),
        Mutation("worst[count] - worst[count - (k + 1)]", "worst[k + 1]", check.counting),
    ],
    "load": [
        Mutation("weights[v] >= threshold", "weights[v] > threshold", check.counting, 2),
        Mutation("max(1, ceil_div(cost, -threshold))", "1 + cost // -threshold", check.counting, 1),
        Mutation("ceil_div(-sum(weights), -threshold)", "1 + sum(weights) // threshold", check.counting, 7),
        Mutation("max(weights, default=0) <= 0", "max(weights, default=0) <= 9", check.counting, 57),
    ],
    "total": [
        Mutation("sum(query.thresholds) >", "sum(query.thresholds) >=", check.counting),
    ],
    "heavy good": [
        Mutation("done.append(members[good])", "done += [members[good]] * (worth[good] > threshold)", check.covering),
    ],
    "light leaf": [
        Mutation("not graph.complete and len(near[good]) <= 1", "len(near[good]) <= 1", check.covering),
        Mutation("worth[other] += worth[good]", "worth[other] += weights[good]", check.covering),
    ],
    "capacity": [
        Mutation("total // threshold for", "(total - 1) // threshold for", check.counting, 2),
        Mutation("if spare < 0:", "if spare <= 0:", check.peeling),
    ],
    "lowest cut": [
        Mutation("below[good] >= threshold", "below[good] > threshold", check.forests),
    ],
    "heaviest children": [
        Mutation("sorted(children.pop(good, ()))", "children.pop(good, ())", check.forests, 24),
        Mutation("load + cost <= limit", "load + cost < limit", check.forests),
    ],
    "earliest end": [
        Mutation("min(options, default=start)", "min(options[:1], default=start)", check.cycles, 2),
    ],
    "few starts": [
        Mutation("min(size, 1 + longest)", "min(size, max(1, longest - 1))", check.cycles, 4),
    ],
    "window": [
        Mutation("within(threshold + slack - value)", "within(threshold + slack - value - 1)", check.peeling),
        Mutation("threshold, threshold + slack, query", "threshold, threshold + slack - 1, query", check.covering),
        Mutation("(len(agents) - 1) * threshold", "len(agents) * threshold", check.covering_two_types, 1),
        Mutation("value_range(weights)[1] if", "sum(weights) if", check.covering_chores, 2),
        Mutation("- (count - 1) * threshold", "- (count - 1) * threshold - 1", check.covering_priced),
        Mutation("(worth <= self._high)", "(worth < self._high)", check.covering),
        Mutation("((room + 1) << self._shift) - 1", "room << self._shift", check.listing_large_values, 6),
        Mutation("choices.any(axis=0)", "choices[0]", check.listing_wide_masks),
        Mutation('tops[hits], "right")', 'tops[hits], "left")', check.covering),
        Mutation("enumerate(middle.sums)", "enumerate(middle.sums[:1])", check.covering_in_small_parts),
    ],
    "early stop": [
        Mutation("(worth < self._low)", "(worth < self._low - 1)", check.covering, 1),
        Mutation(" if self._minimal else may_grow", "", check.covering_chores),
    ],
    "out of reach": [
        Mutation("weight <= reach", "weight < reach", check.covering, 8),
        Mutation("reach if weights[-1] >= 0 else None", "reach", check.covering_chores, 2),
        Mutation(" and high <= kept.reach", "", check.covering_after_other_tables, 1),
        Mutation("kept.weights == weights", "len(kept.weights) == len(weights)", check.covering_after_other_tables, 1),
    ],
    "minimal bundles": [
        Mutation("<= excess)", "<= excess + 1)", check.covering, 1),
        Mutation("(rest != self._first_component(rest)).any(axis=0)", "False", check.covering, 5),
        Mutation("- lightest < low", "- lightest < low - 1", check.covering),
        Mutation("light.lightest[::-1] - 1", "light.lightest[::-1] - 2", check.covering),
    ],
    "stranded value": [
        Mutation("abs(value % threshold)", "abs((value - 1) % threshold + 1)", check.covering),
        Mutation("abs(value % threshold)", "value % abs(threshold)", check.covering_chores),
        Mutation("while before != reached:", "while before is None:", check.covering, 1),
        Mutation("part.start + np.arange", "np.arange", check.covering_in_small_parts, 19),
        Mutation(
            "listed = listed.pick(stranded <= slack_left)",
            "listed = listed.pick((stranded < slack_left) | (stranded == 0))",
            check.covering,
        ),
    ],
    "shared slack": [
        Mutation("if candidate.waste > slack:", "if candidate.waste >= max(slack, 1):", check.covering),
        Mutation("lightest * len(agents)", "(lightest + 1) * len(agents)", check.covering_two_types),
        Mutation("<= max(slack, -1)", "< max(slack, -1)", check.covering_two_types),
        Mutation("if weights[pivot] <= slack and", "if weights[pivot] < slack and", check.packing, 2737),
        Mutation("if slack < 0 or", "if slack <= 0 or", check.covering),
        Mutation(
            "bisect_right(self._wastes, slack)", "bisect_right(self._wastes, max(0, slack - 1))", check.covering_chores
        ),
        Mutation("relaxed_wastes <= relaxed_slack", "relaxed_wastes < relaxed_slack", check.covering_relaxed),
        Mutation("floor = min(floor, 0)", "floor = max(floor, 0)", check.covering_relaxed),
    ],
    "enough candidates": [
        Mutation(".bit_count() < count:", ".bit_count() < count + (count > 1):", check.covering, 1),
        Mutation("if not idle and (alive", "if (alive", check.covering_chores),
    ],
    "packing memo": [
        Mutation("state = (free, *counts)", "state = (free,)", check.covering_two_types, 73),
        Mutation("state = (free, *counts)", "state = (free, sum(counts))", check.covering_two_types, 73),
        Mutation("state = (free, *counts)", "state = (free & free - 1, *counts)", check.packing, 161),
        Mutation("state = (free, *counts)", "state = (free.bit_count(), *counts)", check.covering, 1065),
        Mutation("state = (free, *counts)", "state = (slack, *counts)", check.packing, 44),
    ],
    "reused list": [
        Mutation("wide_low < graph.weights[-1]", "wide_low <= graph.weights[-1]", check.covering_after_a_wide_list, 12),
        Mutation("graph.weights[-1]", "graph.weights[0]", check.covering_after_a_wide_list, 12),
        Mutation(" and self.low <= low", "", check.covering_after_a_wide_list, 7),
        Mutation(" and high <= self.high", "", check.covering_after_a_wide_list, 1),
        Mutation("self.near == graph.near and ", "", check.covering_after_a_wide_list, 7),
        Mutation(" and self.weights == graph.weights", "", check.covering_after_a_wide_list, 2),
    ],
    "priced bundles": [
        Mutation("finished <= most_weight", "finished < most_weight", check.covering_priced, 1),
        Mutation("(count - 1) * floor", "count * floor", check.covering_priced),
        Mutation("max(low, 0) :", "max(low + 1, 0) :", check.covering_priced),
        Mutation("sums + step <= self._high", "sums + step < self._high", check.covering_priced),
    ],
    "whole list": [
        Mutation("whole = False", "pass", check.covering_priced, 1),
        Mutation("not listing.whole", "not listing.whole and not listing.candidates", check.covering_priced, 1),
    ],
    "independent components": [
        Mutation("max(1, capacity - spare)", "max(1, capacity - spare + 1)", check.peeling, 1),
        Mutation("min(capacity, count), ", "min(capacity, count, max(1, capacity - spare)), ", check.peeling, 13),
        Mutation("                return found\n", "                continue\n", check.peeling_in_passes, 80),
    ],
    "grown bundle": [
        Mutation("options | fresh, unseen ^ fresh", "fresh, unseen ^ fresh", check.peeling, 6),
        Mutation("if worth >= threshold:", "if worth > threshold:", check.peeling),
        Mutation("outcome = _POSTPONED", "pass", check.peeling_in_passes),
        Mutation("outcome = rest", "pass", check.peeling_in_passes, 18),
    ],
    "pivot's bundles": [
        Mutation("values <= self._threshold + slack", "values < self._threshold + slack", check.peeling_by_pivots),
        Mutation("self._threshold + slack, minimal", "self._threshold + slack - 1, minimal", check.peeling_by_pivots),
        Mutation("stranded <= slack_left", "(stranded < slack_left) | (stranded == 0)", check.peeling_by_pivots),
        Mutation("self._threshold, good)", "self._threshold)", check.peeling_by_pivots, 1),
        Mutation("slack_left, free)", "slack_left)", check.peeling_by_pivots, 1),
    ],
    "room outside": [
        Mutation("room += total // threshold", "room += (total - 1) // threshold", check.peeling, 41),
        Mutation("room += total // threshold", "room = max(room, total // threshold)", check.peeling, 442),
    ],
    "passed goods": [
        Mutation("sum(hosts[others:])", "sum(hosts[others - 1 :])", check.peeling, 41),
        Mutation("if total < threshold:", "if total <= threshold:", check.peeling, 41),
        Mutation("passed = piece & ~reachable", "passed = piece", check.peeling, 41),
    ],
    "folded leaves": [
        Mutation("parts[leaf]) < light", "parts[leaf]) <= light", check.cutting, 4),
        Mutation("sum(abs(weights[good]) for good in parts[leaf])", "abs(weights[leaf])", check.cutting, 4),
    ],
    "closed piece": [
        Mutation("if 0 in kept else", "if kept else", check.cutting, 38),
        Mutation(
            "if len(pieces) == 1:", "if len(pieces) == 1 and (pieces[0] & frontier or not frontier):", check.cutting, 13
        ),
    ],
    "first empty bundle": [
        Mutation("(not pieces and place != node.index(EMPTY))", "(not pieces and place != 0)", check.cutting),
    ],
    "steps left": [Mutation("count(EMPTY) <= steps_left", "count(EMPTY) == 0", check.cutting)],
    "most gain": [
        Mutation("min(options), max(options)", "min(options), max(options[:2])", check.numbering),
        Mutation("max(options)", "max(options) - (pieces != COMPLETE)", check.numbering),
    ],
    "least gain": [Mutation("min(options),", "min(options[:2]),", check.numbering)],
    "total lack": [Mutation("lacks.sum(axis=1) <= rest", "lacks.sum(axis=1) <= max(rest - 1, 0)", check.numbering)],
    "whole components": [
        Mutation("if apart and is_inside:", "if apart and self._layers:", check.numbering),
        Mutation("if _on_frontier(node)}", "if _on_frontier(node) == 1}", check.numbering),
    ],
    "two cuts": [
        Mutation(
            "values.within(threshold, threshold + slack)",
            "values.within(threshold, threshold + slack // 2)",
            check.cutting,
            34,
        ),
        Mutation(
            "(False, self._total - high, self._total - low)",
            "(False, self._total - high + 1, self._total - low)",
            check.cutting,
            14,
        ),
    ],
    "affordable pair": [
        Mutation("[0] > self._slack", "[0] >= max(self._slack, 1)", check.cutting, 34),
        Mutation("if affordable <= index:", "if affordable <= index + 2:", check.cutting, 13),
    ],
    "whole diagram": [
        Mutation(
            "if values.truncated else", "if values.truncated and not pairs.cuts else", check.cutting_on_a_budget, 14
        ),
        Mutation(
            "== budget.cuts:\n                return TOO_LARGE",
            "== budget.cuts:\n                break",
            check.cutting_on_a_budget,
            8,
        ),
        Mutation("any(half.truncated", "all(half.truncated", check.cutting_on_a_budget, 26),
        Mutation("most)), True", "most)), len(more) > most + 1", check.cutting_on_a_budget, 14),
        Mutation("sums: _Sums = {}", "sums, self.truncated = {}, False", check.cutting_on_a_budget, 168),
        Mutation("self._too_large[count] = free.bit_count()", "return _NO_CASE_LEFT", check.peeling_by_cuts),
    ],
    "full pass": [
        Mutation("if not tables.truncated:", "if not tables.truncated or rounds > 1:", check.tables_with_beams),
        Mutation("_beam], True", "_beam], len(front) > self._beam + 1", check.tables_with_beams),
    ],
    "piece bounds": [
        Mutation("else (t, 0)", "else (t - 1, 0)", check.tables_in_pairs),
        Mutation("(far, t - most)", "(far, t)", check.tables_of_chores),
        Mutation("(far, t - most)", "(max(t, 0), t - most)", check.tables_of_chores),
    ],
    "tally bounds": [
        Mutation("else unit * len(agents), 0", "else unit, 0", check.tables_of_two_types),
        Mutation("(0, -unit * len(agents))", "(0, 1 - unit * len(agents))", check.tables_of_chores),
    ],
    "dominance": [
        Mutation("~(other - row + tops) & tops", "~(other - row + tops) & tops >> self.bits", check.tables_in_pairs, 9),
        Mutation("~(other - row + tops)", "~(other - row + tops + (1 << self.shift(0)))", check.tables_in_pairs, 6),
        Mutation("if not worse:", "if worse <= self._half:", check.tables_in_pairs),
        Mutation("in_all &= masks[field]", "in_all &= masks.get(field - 1, masks[field])", check.tables_by_masks, 1),
        Mutation("in_all = at_least[0][fields[0]]", "in_all = (1 << len(rows)) - 1", check.tables_by_masks),
        Mutation("kept[start : start + size]", "kept[start : start + size - 1]", check.tables_in_batches),
    ],
    "bundle for a piece": [
        Mutation("(row & tally) + bundle", "(row & tally)", check.tables_in_pairs),
        Mutation("not worse & worse - 1", "worse.bit_count() <= 2", check.tables_in_pairs, 71),
        Mutation("in_one_field and self.counting", "in_one_field", check.tables_of_two_types, 19),
        Mutation("ahead &= masks[field]", "pass", check.tables_by_masks, 25),
        Mutation(", 0) if self.counting else 0", ", 0)", check.tables_of_two_types, 10),
    ],
    "bundles ahead": [
        Mutation("len(key[1]) * rows", "max(1, len(key[1]) - 1) * rows", check.tables_in_pairs, 25),
        Mutation("if rows.counting and key[1]:", "if not rows.chores and key[1]:", check.tables_of_two_types, 5),
    ],
    "shared waste": [
        Mutation("self._wasted - table.waste\n", "self._wasted\n", check.tables_in_pairs),
        Mutation("top = max(rows.worths(front))", "top = min(rows.worths(front))", check.tables_in_pairs, 329),
        Mutation("self._wasted - table.waste\n", "self._wasted\n", check.tables_by_masks),
        Mutation("top = max(rows.worths(front))", "top = min(rows.worths(front))", check.tables_by_masks, 329),
        Mutation("worth >= least", "worth > least", check.tables_in_pairs),
        Mutation("else max(best, top)", "else top", check.tables_by_masks, 1169),
        Mutation("left.waste + right.waste", "max(left.waste, right.waste)", check.tables_in_batches, 2),
        Mutation("- self._goal\n", "- self._goal - self.chores\n", check.tables_of_chores),
    ],
    "no way back": [
        Mutation("room < 0]", "room <= 0]", check.listed_chores),
        Mutation("totals(grown[options] | grown[unseen],", "totals(grown[options],", check.listed_chores),
        Mutation("allowed if self._is_mixed else fits", "fits", check.listed_chores),
    ],
    "contraction": [
        Mutation("mass[good] // threshold", "(mass[good] - 1) // threshold", check.contracted),
        Mutation("in permutations(scope, 2)", "in permutations(scope[:2], 2)", check.contracted, 38),
    ],
    "restricted leaf": [
        Mutation("may_idle(query) or ", "", check.restricted, 23),
    ],
    "idle agents": [
        Mutation("max(1, query.graph.size)", "max(1, query.graph.size - 1)", check.crowded, 60),
        Mutation("(kind, threshold, mark)\n", "(kind, threshold)\n", check.crowded, 2),
        Mutation("(kind, threshold, mark)\n", "(threshold, mark)\n", check.crowded, 16),
        Mutation(" and not query.chores", "", check.crowded, 16),
    ],
    "budget": [
        Mutation("whole = market.bound - self._target", "whole = market.bound - self._target - 2**30", check.priced),
        Mutation("zip(waiting, least)) - least[0]", "zip(waiting, least))", check.priced),
        Mutation("values >= bar)", "values > bar)", check.priced),
        Mutation("+ 1 + 2 * _LOG_MARGIN", "- 9", check.priced),
        Mutation(
            "ceil_div(factor * weight << _BITS, self._size)", "(factor * weight << _BITS) // self._size", check.priced
        ),
    ],
    "twins in order": [
        Mutation("offers[:, place:]", "offers[:, place + 1 :]", check.priced),
    ],
    "refuted level": [
        Mutation("high = level - 1", "high = level - 2", optima.welfare, 8),
        Mutation("while low < high:", "while low + 1 < high:", optima.welfare, 8),
        Mutation("low = reached\n", "low = reached + 1\n", optima.welfare),
    ],
    "ideal point": [
        Mutation("[kind])[1] for kind in query.types)", "[kind])[1] - 1 for kind in query.types)", optima.leximin, 8),
        Mutation("value_range(query.weights[kind])[1]", "sum(query.weights[kind])", optima.leximin, 5),
        Mutation("seeker.merit(seeker.most)[0]", "sum(seeker.most)", optima.welfare, 18),
        Mutation("min(level_of(seeker.most),", "min(level_of(seeker.most) - 1,", optima.nash, 309),
        Mutation("seeker.most)[rank], partial(_reached", "seeker.most)[0], partial(_reached", optima.leximin, 18),
        Mutation(
            "seeker.most)[rank], partial(attempt",
            "seeker.most)[rank - 1], partial(attempt",
            optima.leximin_by_quorums,
            9,
        ),
    ],
    "rounded threshold": [
        Mutation(
            "map(ceil_div, levels, self.factors)",
            "ceil_div(level, factor) + (level % factor > 0) for level, factor in zip(levels, self.factors)",
            optima.leximin,
        ),
    ],
    "welfare bound": [
        Mutation("Sum(seeker.factors, level)", "Sum(seeker.factors, level + 1)", optima.welfare),
        Mutation(
            "seeker.find(seeker.query.thresholds,", "seeker.find([min(seeker.best)] * len(seeker.best),", optima.welfare
        ),
    ],
    "Nash levels": [
        Mutation("seeker.merit(seeker.most)[1] + 1", "seeker.merit(seeker.most)[1]", optima.nash, 44),
        Mutation("seeker.factors, positive, least)", "seeker.factors, positive, least + 1)", optima.nash, 43),
    ],
    "positive agents": [
        Mutation("Quorum(ones, positive,", "Quorum(ones, positive + 1,", optima.nash, 4),
        Mutation("(0,) * agents", "tuple(min(value, 1) for value in seeker.best)", optima.nash, 6),
        Mutation("find(ones, product", "find((2,) * agents, product", optima.nash, 2),
        Mutation("seeker.find(ones)", "seeker.find((2, *ones[1:]))", optima.nash, 31),
        Mutation("(most_positive + 1) * base - 1", "most_positive * base + 1", optima.nash),
    ],
    "dominance cut": [
        Mutation(
            "Quorum.outdoing(values, is_implied=True)", "Quorum(Quorum.outdoing(values).bars, 2, True)", optima.nash
        ),
        Mutation(
            "product = _maximal(seeker.seen)",
            "product = _maximal([(values[0] + 1, *values[1:]) for values in seeker.seen])",
            optima.nash,
            30,
        ),
    ],
    "tangent": [
        Mutation("Sum(factors, low,", "Sum(factors, low + 1,", optima.nash, 43),
        Mutation("* product.least,", "* (product.least + 1),", optima.nash, 43),
        Mutation("prod(product.factors))", "max(product.factors))", optima.nash, 28),
    ],
    "leximin cases": [
        Mutation("for case in cases:", "for case in cases[:1]:", optima.leximin, 152),
        Mutation("for case in best_cases for", "for case in best_cases[:1] for", optima.leximin, 1389),
        Mutation("case, level) is not None]", "case, level + 1) is not None] or cases[:1]", optima.leximin, 110),
        Mutation("level) for agent in suspects)", "level) for agent in suspects[:2])", optima.leximin, 327),
        Mutation("_by_quorums(seeker, rank)", "_by_quorums(seeker, rank + (rank > 0))", optima.leximin, 1833),
    ],
    "leximin twins": [
        Mutation("list(zip(restriction_classes(seeker.query), case))", "case", optima.leximin, 78),
        Mutation(
            "list(zip(restriction_classes(seeker.query), case))",
            "restriction_classes(seeker.query)",
            optima.leximin,
            84,
        ),
        Mutation("for agent, *_ in twins if", "for agent, *_ in twins[:-1] or twins if", optima.leximin),
    ],
    "attainable level": [
        Mutation("level % seeker.factors[agent] == 0", "level % max(seeker.factors) == 0", optima.leximin),
        Mutation("level % seeker.factors[agent] == 0", "seeker.factors[agent] in (1, level)", optima.leximin, 13),
    ],
    "saturated agent": [
        Mutation("fixing(agent, level + 1), level)", "fixing(agent, level + 2), level)", optima.leximin),
        Mutation("fixing(agent, level + 1), level)", "fixing(agent, level + 1), level + 1)", optima.leximin),
    ],
    "rank quorums": [
        Mutation("agents - rank)", "min(agents, agents - rank + 1))", optima.leximin_by_quorums),
        Mutation("reaching(best[lower], lower)", "reaching(best[lower], lower - 1)", optima.leximin_by_quorums),
        Mutation("reaching(best[0], 0).bars", "reaching(best[max(0, rank - 1)], 0).bars", optima.leximin_by_quorums),
        Mutation("reaching(level, rank))", "reaching(level + 1, rank))", optima.leximin_by_quorums, 4),
    ],
    "equal values": [
        Mutation("attempt(last, level + 1)", "attempt(last, level + 2)", optima.leximin_by_quorums, 4),
        Mutation("attempt(last, level + 1)", "attempt(last - 1, level + 1)", optima.leximin_by_quorums, 1),
        Mutation("rank = last + 1", "rank = last + 2", optima.leximin_by_quorums, 14),
    ],
    "Pareto climb": [
        Mutation("len(bundles), level)", "len(bundles), level + 1)", optima.pareto, 4),
        Mutation(
            "thresholds=values_of(query, bundles)",
            "thresholds=[value + 1 for value in values_of(query, bundles)]",
            optima.pareto,
        ),
        Mutation("bundles)), most, step)", "bundles)), most - 1, step)", optima.pareto, 66),
        Mutation("demands=higher", "demands=query.demands + higher", optima.pareto_without_envy, 35),
    ],
    "spoilt values": [
        Mutation("if equal is not None:", "if False:", optima.pareto_without_envy, 13),
        Mutation(
            "self._spoilt.append(values)",
            "self._spoilt.append((values[0] + 1, *values[1:]))",
            optima.pareto_without_envy,
            15,
        ),
        Mutation(
            "map(Quorum.outdoing, self._spoilt)",
            "(Quorum(Quorum.outdoing(each).bars, 2) for each in self._spoilt)",
            optima.pareto_without_envy,
            15,
        ),
        Mutation("bundles = self._ask(PHASE, self._unspoilt(query))", "bundles = None", optima.pareto_without_envy, 15),
    ],
    "optimum is undominated": [
        Mutation("(objective is None or query.demands)", "objective is None", optima.pareto_without_envy, 35),
        Mutation("objective is None or query.demands", "query.demands", optima.pareto),
        Mutation("first, ask = optimal, frontier.ask", "first = optimal", optima.pareto_without_envy, 142),
    ],
    "ratio ceiling": [
        Mutation("value_range(weights)[1], size)", "value_range(weights)[1] - 1, size)", optima.best_ratio, 42),
        Mutation("value_range(weights)[1], size)", "sum(weights), size)", optima.best_ratio, 4),
    ],
    "ratio of one type": [
        Mutation("if state.partition_will_do:", "if len(shares) == 1:", optima.best_ratio, 4),
        Mutation(
            "if state.partition_will_do:",
            "if len(shares) <= 2 and state.parts == len(state.types):",
            optima.best_ratio,
            13,
        ),
    ],
    "ratio thresholds": [
        Mutation("[ceil(level * size) for", "[level * size // 1 + (size > 0) for", optima.best_ratio, 29),
        Mutation("[ceil(level * size) for", "[ceil(level * size) or 1 for", optima.best_ratio, 13),
    ],
    "next lower ratio": [
        Mutation("ceil(level * size) - 1", "ceil(level * size) - 2", optima.best_ratio, 1),
        Mutation("return max(Fraction(", "return min(Fraction(", optima.best_ratio, 1),
        Mutation("1 if max(shares) > 0 else -1", "1 if max(shares) > 0 else -2", optima.best_ratio, 49),
    ],
}
