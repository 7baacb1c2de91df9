"""For each pruning rule, ways to make it a little too strong, and the property that must notice.

To add one, append a `Mutation`. If the usual seeds miss it, search further, and enter the seed that is printed:

    RULE_SEEDS=5000 pytest tests/structure/test_rules.py -s -k "too_strong and peel_memo"
"""

from collections.abc import Callable
from typing import NamedTuple

import rule_properties as check


class Mutation(NamedTuple):
    """`snippet` occurs once in `module`, a name below mmsasp. `seed` is tried first, and also on the real code."""

    rule: str
    module: str
    snippet: str
    replacement: str
    property: Callable
    seed: int = 0


MUTATIONS = [
    Mutation(
        "peel memo", "oracles.peel", "inf) <= self._threshold", "inf) <= self._threshold + 1", check.peeling_again
    ),
    Mutation(
        "peel memo", "oracles.peel", "if kernel != self._kernel:", "if self._kernel is None:", check.peeling_again
    ),
    Mutation("average", "structure.bounds", "sum(weights) // agents", "(sum(weights) - 1) // agents", check.counting),
    Mutation(
        "nothing of value",
        "structure.bounds",
        "for weight in weights) < agents",
        "for weight in weights) <= agents",
        check.counting,
        4,
    ),
    Mutation("nothing of value", "structure.bounds", "weight > 0", "weight > 1", check.counting),
    Mutation("worst chore", "structure.bounds", "max(weights) <= 0", "max(weights) <= 1", check.counting, 29),
    Mutation("worst chore", "oracles.tree", "threshold > min(", "threshold >= min(", check.forests, 1),
    Mutation(
        "worst chore", "structure.bounds", "worst[count - (k + 1)]", "worst[max(0, count - (k + 2))]", check.counting
    ),
    Mutation(
        "worst chore", "structure.bounds", "worst[count] - worst[count - (k + 1)]", "worst[k + 1]", check.counting
    ),
    Mutation("load", "structure.bounds", "weights[v] >= threshold", "weights[v] > threshold", check.counting, 2),
    Mutation(
        "load", "structure.bounds", "max(1, ceil_div(cost, -threshold))", "1 + cost // -threshold", check.counting, 1
    ),
    Mutation(
        "load",
        "structure.bounds",
        "ceil_div(-sum(weights), -threshold)",
        "1 + sum(weights) // threshold",
        check.counting,
        7,
    ),
    Mutation(
        "load", "structure.bounds", "max(weights, default=0) <= 0", "max(weights, default=0) <= 9", check.counting, 57
    ),
    Mutation("total", "structure.bounds", "sum(query.thresholds) >", "sum(query.thresholds) >=", check.counting),
    Mutation(
        "weighty good",
        "structure.kernel",
        "done.append(members[good])",
        "done += [members[good]] * (worth[good] > threshold)",
        check.covering,
    ),
    Mutation(
        "light leaf",
        "structure.kernel",
        "not graph.complete and len(near[good]) <= 1",
        "len(near[good]) <= 1",
        check.covering,
    ),
    Mutation(
        "light leaf", "structure.kernel", "worth[other] += worth[good]", "worth[other] += weights[good]", check.covering
    ),
    Mutation(
        "capacity", "structure.kernel", "total // threshold for", "(total - 1) // threshold for", check.counting, 2
    ),
    Mutation("capacity", "oracles.peel", "if spare < 0:", "if spare <= 0:", check.peeling),
    Mutation("lowest cut", "structure.forests", "below[good] >= threshold", "below[good] > threshold", check.forests),
    Mutation(
        "heaviest children",
        "structure.forests",
        "sorted(children.pop(good, ()))",
        "children.pop(good, ())",
        check.forests,
        24,
    ),
    Mutation("heaviest children", "structure.forests", "load + cost <= limit", "load + cost < limit", check.forests),
    Mutation(
        "earliest end",
        "oracles.cycle",
        "min(options, default=start)",
        "min(options[:1], default=start)",
        check.cycles,
        2,
    ),
    Mutation(
        "few starts", "oracles.cycle", "min(size, 1 + longest)", "min(size, max(1, longest - 1))", check.cycles, 4
    ),
    Mutation(
        "window",
        "oracles.peel",
        "within(threshold + slack - value)",
        "within(threshold + slack - value - 1)",
        check.peeling,
    ),
    Mutation(
        "window",
        "structure.candidates",
        "threshold, threshold + slack, query",
        "threshold, threshold + slack - 1, query",
        check.covering,
    ),
    Mutation(
        "window",
        "structure.candidates",
        "(len(agents) - 1) * threshold",
        "len(agents) * threshold",
        check.covering_two_types,
        1,
    ),
    Mutation(
        "window", "structure.candidates", "value_range(weights)[1] if", "sum(weights) if", check.covering_chores, 2
    ),
    Mutation(
        "window",
        "structure.candidates",
        "- (count - 1) * threshold",
        "- (count - 1) * threshold - 1",
        check.covering_priced,
    ),
    Mutation(
        "window", "structure.bundle_listing", "fits = worth <= self._high", "fits = worth < self._high", check.covering
    ),
    Mutation(
        "window",
        "structure.bundle_listing",
        "((room + 1) << self._shift) - 1",
        "room << self._shift",
        check.listing_large_values,
        6,
    ),
    Mutation("window", "structure.bundle_listing", "choices.any(axis=0)", "choices[0]", check.listing_wide_masks),
    Mutation("window", "structure.subset_listing", 'tops[hits], "right")', 'tops[hits], "left")', check.covering),
    Mutation(
        "window",
        "structure.subset_listing",
        "enumerate(middle.sums)",
        "enumerate(middle.sums[:1])",
        check.covering_in_small_parts,
    ),
    Mutation(
        "early stop", "structure.bundle_listing", "(worth < self._low)", "(worth < self._low - 1)", check.covering, 1
    ),
    Mutation("early stop", "structure.bundle_listing", " if self._minimal else fits", "", check.covering_chores),
    Mutation("out of reach", "structure.subset_listing", "weight <= reach", "weight < reach", check.covering, 8),
    Mutation(
        "out of reach",
        "structure.subset_listing",
        "reach if weights[-1] >= 0 else None",
        "reach",
        check.covering_chores,
        2,
    ),
    Mutation(
        "out of reach", "structure.subset_listing", " and high <= kept.reach", "", check.covering_after_other_tables, 1
    ),
    Mutation(
        "out of reach",
        "structure.subset_listing",
        "kept.weights == weights",
        "len(kept.weights) == len(weights)",
        check.covering_after_other_tables,
        1,
    ),
    Mutation("minimal bundles", "structure.bundle_filters", "<= excess)", "<= excess + 1)", check.covering, 1),
    Mutation(
        "minimal bundles",
        "structure.bundle_filters",
        "(rest != self._first_component(rest)).any(axis=0)",
        "False",
        check.covering,
        5,
    ),
    Mutation("minimal bundles", "structure.subset_listing", "- lightest < low", "- lightest < low - 1", check.covering),
    Mutation(
        "minimal bundles",
        "structure.subset_listing",
        "light.lightest[::-1] - 1",
        "light.lightest[::-1] - 2",
        check.covering,
    ),
    Mutation(
        "stranded value",
        "structure.bundle_filters",
        "abs(value % threshold)",
        "abs((value - 1) % threshold + 1)",
        check.covering,
    ),
    Mutation(
        "stranded value",
        "structure.bundle_filters",
        "abs(value % threshold)",
        "value % abs(threshold)",
        check.covering_chores,
    ),
    Mutation(
        "stranded value",
        "structure.bundle_filters",
        "before is None or (before != reached).any()",
        "before is None",
        check.covering,
        1,
    ),
    Mutation(
        "stranded value",
        "structure.bundle_filters",
        "part.start + np.arange",
        "np.arange",
        check.covering_in_small_parts,
        19,
    ),
    Mutation(
        "stranded value",
        "structure.candidates",
        "stranded <= slack_left",
        "(stranded < slack_left) | (stranded == 0)",
        check.covering,
    ),
    Mutation(
        "shared slack",
        "structure.set_packing",
        "if candidate.waste > slack:",
        "if candidate.waste >= max(slack, 1):",
        check.covering,
    ),
    Mutation(
        "shared slack",
        "structure.candidates",
        "lightest * len(agents)",
        "(lightest + 1) * len(agents)",
        check.covering_two_types,
    ),
    Mutation("shared slack", "structure.candidates", "<= max(slack, -1)", "< max(slack, -1)", check.covering_two_types),
    Mutation(
        "shared slack",
        "structure.set_packing",
        "if weights[pivot] <= slack and",
        "if weights[pivot] < slack and",
        check.packing,
        2737,
    ),
    Mutation("shared slack", "structure.set_packing", "if slack < 0 or", "if slack <= 0 or", check.covering),
    Mutation(
        "shared slack",
        "structure.set_packing",
        "bisect_right(self._wastes, slack)",
        "bisect_right(self._wastes, max(0, slack - 1))",
        check.covering_chores,
    ),
    Mutation(
        "shared slack",
        "structure.candidates",
        "relaxed_wastes <= relaxed_slack",
        "relaxed_wastes < relaxed_slack",
        check.covering_relaxed,
    ),
    Mutation(
        "shared slack", "structure.candidates", "floor = min(floor, 0)", "floor = max(floor, 0)", check.covering_relaxed
    ),
    Mutation(
        "enough candidates",
        "structure.set_packing",
        ".bit_count() < count:",
        ".bit_count() < count + (count > 1):",
        check.covering,
        1,
    ),
    Mutation(
        "enough candidates", "structure.set_packing", "if not idle and (alive", "if (alive", check.covering_chores
    ),
    Mutation(
        "packing memo",
        "structure.set_packing",
        "state = (free, *counts)",
        "state = (free,)",
        check.covering_two_types,
        73,
    ),
    Mutation(
        "packing memo",
        "structure.set_packing",
        "state = (free, *counts)",
        "state = (free, sum(counts))",
        check.covering_two_types,
        73,
    ),
    Mutation(
        "packing memo",
        "structure.set_packing",
        "state = (free, *counts)",
        "state = (free & free - 1, *counts)",
        check.packing,
        161,
    ),
    Mutation(
        "packing memo",
        "structure.set_packing",
        "state = (free, *counts)",
        "state = (free.bit_count(), *counts)",
        check.covering,
        1065,
    ),
    Mutation(
        "packing memo",
        "structure.set_packing",
        "state = (free, *counts)",
        "state = (slack, *counts)",
        check.packing,
        44,
    ),
    Mutation(
        "reused list",
        "structure.bundle_listing",
        "wide_low < graph.weights[-1]",
        "wide_low <= graph.weights[-1]",
        check.covering_after_a_wide_list,
        12,
    ),
    Mutation(
        "reused list",
        "structure.bundle_listing",
        "graph.weights[-1]",
        "graph.weights[0]",
        check.covering_after_a_wide_list,
        12,
    ),
    Mutation(
        "reused list", "structure.bundle_listing", " and self.low <= low", "", check.covering_after_a_wide_list, 7
    ),
    Mutation(
        "reused list", "structure.bundle_listing", " and high <= self.high", "", check.covering_after_a_wide_list, 1
    ),
    Mutation(
        "reused list",
        "structure.bundle_listing",
        "self.near == graph.near and ",
        "",
        check.covering_after_a_wide_list,
        7,
    ),
    Mutation(
        "reused list",
        "structure.bundle_listing",
        " and self.weights == graph.weights",
        "",
        check.covering_after_a_wide_list,
        2,
    ),
    Mutation(
        "priced bundles",
        "structure.priced_listing",
        "finished <= most_weight",
        "finished < most_weight",
        check.covering_priced,
        1,
    ),
    Mutation(
        "priced bundles", "structure.priced_listing", "(count - 1) * floor", "count * floor", check.covering_priced
    ),
    Mutation("priced bundles", "structure.priced_listing", "max(low, 0) :", "max(low + 1, 0) :", check.covering_priced),
    Mutation(
        "priced bundles",
        "structure.priced_listing",
        "sums + step <= self._high",
        "sums + step < self._high",
        check.covering_priced,
    ),
    Mutation("whole list", "structure.priced_listing", "whole = False", "pass", check.covering_priced, 1),
    Mutation(
        "whole list",
        "oracles.cover",
        "not listing.whole",
        "not listing.whole and not listing.candidates",
        check.covering_priced,
        1,
    ),
    Mutation(
        "independent components",
        "oracles.peel",
        "max(1, capacity - spare)",
        "max(1, capacity - spare + 1)",
        check.peeling,
        1,
    ),
    Mutation(
        "independent components",
        "oracles.peel",
        "min(capacity, count), ",
        "min(capacity, count, max(1, capacity - spare)), ",
        check.peeling,
        13,
    ),
    Mutation(
        "independent components",
        "oracles.peel",
        "                return found\n",
        "                continue\n",
        check.peeling_in_passes,
        80,
    ),
    Mutation(
        "grown bundle", "oracles.peel", "options | fresh, unseen ^ fresh", "fresh, unseen ^ fresh", check.peeling, 6
    ),
    Mutation("grown bundle", "oracles.peel", "if worth >= threshold:", "if worth > threshold:", check.peeling),
    Mutation("grown bundle", "oracles.peel", "outcome = _PUT_OFF", "pass", check.peeling_in_passes),
    Mutation("grown bundle", "oracles.peel", "outcome = rest", "pass", check.peeling_in_passes, 18),
    Mutation(
        "pivot's bundles",
        "structure.pivots",
        "values <= self._threshold + slack",
        "values < self._threshold + slack",
        check.peeling_by_pivots,
    ),
    Mutation(
        "pivot's bundles",
        "structure.pivots",
        "self._threshold + slack, minimal",
        "self._threshold + slack - 1, minimal",
        check.peeling_by_pivots,
    ),
    Mutation(
        "pivot's bundles",
        "structure.pivots",
        "stranded <= slack_left",
        "(stranded < slack_left) | (stranded == 0)",
        check.peeling_by_pivots,
    ),
    Mutation(
        "pivot's bundles", "structure.pivots", "self._threshold, good)", "self._threshold)", check.peeling_by_pivots, 1
    ),
    Mutation("pivot's bundles", "structure.pivots", "slack_left, free)", "slack_left)", check.peeling_by_pivots, 1),
    Mutation(
        "peel memo",
        "oracles.peel",
        "self._refuted[free, count] = self._threshold",
        "self._refuted[free, count] = self._refuted[free, count - 1] = self._threshold",
        check.peeling_below_the_share,
        317,
    ),
    Mutation(
        "peel memo",
        "oracles.peel",
        "self._refuted.get((free, count), inf) <= self._threshold",
        "any(old & free == old and count == n for old, n in self._refuted)",
        check.peeling,
        3026,
    ),
    Mutation(
        "peel memo",
        "oracles.peel",
        "count) if isinstance(verdict, Refuted) else",
        "count) if not isinstance(verdict, Found) else",
        check.peeling_in_passes,
    ),
    Mutation(
        "room outside",
        "oracles.peel",
        "room += total // threshold",
        "room += (total - 1) // threshold",
        check.peeling,
        41,
    ),
    Mutation(
        "room outside",
        "oracles.peel",
        "room += total // threshold",
        "room = max(room, total // threshold)",
        check.peeling,
        442,
    ),
    Mutation("passed goods", "oracles.peel", "sum(hosts[others:])", "sum(hosts[others - 1 :])", check.peeling, 41),
    Mutation("passed goods", "oracles.peel", "if total < threshold:", "if total <= threshold:", check.peeling, 41),
    Mutation("passed goods", "oracles.peel", "passed = piece & ~reachable", "passed = piece", check.peeling, 41),
    Mutation(
        "folded leaves", "structure.split_diagram", "parts[leaf]) < light", "parts[leaf]) <= light", check.cutting, 4
    ),
    Mutation(
        "folded leaves",
        "structure.split_diagram",
        "sum(abs(weights[good]) for good in parts[leaf])",
        "abs(weights[leaf])",
        check.cutting,
        4,
    ),
    Mutation(
        "closed piece", "structure.split_diagram", "if kept[0]:", "if kept[0] and len(kept) == 1:", check.cutting, 38
    ),
    Mutation(
        "closed piece",
        "structure.split_diagram",
        "None if len(kept) == 1 else",
        "None if len(kept) == 1 and not frontier else",
        check.cutting,
        13,
    ),
    Mutation(
        "two cuts",
        "structure.connected_cuts",
        "values.within(threshold, threshold + slack)",
        "values.within(threshold, threshold + slack // 2)",
        check.cutting,
        34,
    ),
    Mutation(
        "two cuts",
        "structure.split_values",
        "(False, self._total - high, self._total - low)",
        "(False, self._total - high + 1, self._total - low)",
        check.cutting,
        14,
    ),
    Mutation(
        "affordable pair",
        "structure.connected_cuts",
        "[0] > self._slack",
        "[0] >= max(self._slack, 1)",
        check.cutting,
        34,
    ),
    Mutation(
        "affordable pair",
        "structure.connected_cuts",
        "if affordable <= index:",
        "if affordable <= index + 2:",
        check.cutting,
        13,
    ),
    Mutation(
        "whole diagram",
        "structure.connected_cuts",
        "if values.truncated else",
        "if values.truncated and not pairs.cuts else",
        check.cutting_on_a_budget,
        14,
    ),
    Mutation(
        "whole diagram",
        "structure.connected_cuts",
        "== budget.cuts:\n                return TOO_LARGE",
        "== budget.cuts:\n                break",
        check.cutting_on_a_budget,
        8,
    ),
    Mutation(
        "whole diagram",
        "structure.split_values",
        "any(half.truncated",
        "all(half.truncated",
        check.cutting_on_a_budget,
        26,
    ),
    Mutation(
        "whole diagram",
        "structure.split_values",
        "most)), True",
        "most)), len(more) > most + 1",
        check.cutting_on_a_budget,
        14,
    ),
    Mutation(
        "whole diagram",
        "structure.split_values",
        "sums: _Sums = {}",
        "sums, self.truncated = {}, False",
        check.cutting_on_a_budget,
        168,
    ),
    Mutation(
        "whole diagram",
        "oracles.peel",
        "self._too_large[count] = free.bit_count()",
        "return _NO_CASE_LEFT",
        check.peeling_by_cuts,
    ),
    Mutation(
        "full pass",
        "oracles.treewidth",
        "if not tables.truncated:",
        "if not tables.truncated or rounds > 1:",
        check.tables_with_beams,
    ),
    Mutation(
        "full pass",
        "oracles.treewidth.tables",
        "_beam], True",
        "_beam], len(front) > self._beam + 1",
        check.tables_with_beams,
    ),
    Mutation("piece bounds", "oracles.treewidth.rows", "else (t, 0)", "else (t - 1, 0)", check.tables_in_pairs),
    Mutation("piece bounds", "oracles.treewidth.rows", "(far, t - most)", "(far, t)", check.tables_of_chores),
    Mutation(
        "piece bounds", "oracles.treewidth.rows", "(far, t - most)", "(max(t, 0), t - most)", check.tables_of_chores
    ),
    Mutation(
        "tally bounds",
        "oracles.treewidth.rows",
        "else unit * len(agents), 0",
        "else unit, 0",
        check.tables_of_two_types,
    ),
    Mutation(
        "tally bounds",
        "oracles.treewidth.rows",
        "(0, -unit * len(agents))",
        "(0, 1 - unit * len(agents))",
        check.tables_of_chores,
    ),
    Mutation(
        "dominance",
        "oracles.treewidth.rows",
        "~(other - row + tops) & tops",
        "~(other - row + tops) & tops >> self.bits",
        check.tables_in_pairs,
        9,
    ),
    Mutation(
        "dominance",
        "oracles.treewidth.rows",
        "~(other - row + tops)",
        "~(other - row + tops + (1 << self.shift(0)))",
        check.tables_in_pairs,
        6,
    ),
    Mutation("dominance", "oracles.treewidth.rows", "if not worse:", "if worse <= self._half:", check.tables_in_pairs),
    Mutation(
        "dominance",
        "oracles.treewidth.rows",
        "in_all &= masks[field]",
        "in_all &= masks.get(field - 1, masks[field])",
        check.tables_by_masks,
        1,
    ),
    Mutation(
        "dominance",
        "oracles.treewidth.rows",
        "in_all = at_least[0][fields[0]]",
        "in_all = (1 << len(rows)) - 1",
        check.tables_by_masks,
    ),
    Mutation(
        "dominance",
        "oracles.treewidth.tables",
        "kept[start : start + size]",
        "kept[start : start + size - 1]",
        check.tables_in_batches,
    ),
    Mutation(
        "bundle for a piece", "oracles.treewidth.rows", "(row & tally) + bundle", "(row & tally)", check.tables_in_pairs
    ),
    Mutation(
        "bundle for a piece",
        "oracles.treewidth.rows",
        "not worse & worse - 1",
        "worse.bit_count() <= 2",
        check.tables_in_pairs,
        71,
    ),
    Mutation(
        "bundle for a piece",
        "oracles.treewidth.rows",
        "in_one_field and self.counting",
        "in_one_field",
        check.tables_of_two_types,
        19,
    ),
    Mutation(
        "bundle for a piece", "oracles.treewidth.rows", "ahead &= masks[field]", "pass", check.tables_by_masks, 25
    ),
    Mutation(
        "bundle for a piece",
        "oracles.treewidth.rows",
        ", 0) if self.counting else 0",
        ", 0)",
        check.tables_of_two_types,
        10,
    ),
    Mutation(
        "bundles ahead",
        "oracles.treewidth.tables",
        "len(key[1]) * rows",
        "max(1, len(key[1]) - 1) * rows",
        check.tables_in_pairs,
        25,
    ),
    Mutation(
        "bundles ahead",
        "oracles.treewidth.tables",
        "if rows.counting and key[1]:",
        "if not rows.chores and key[1]:",
        check.tables_of_two_types,
        5,
    ),
    Mutation(
        "shared waste",
        "oracles.treewidth.tables",
        "self._wasted - table.waste\n",
        "self._wasted\n",
        check.tables_in_pairs,
    ),
    Mutation(
        "shared waste",
        "oracles.treewidth.tables",
        "top = max(rows.worths(front))",
        "top = min(rows.worths(front))",
        check.tables_in_pairs,
        329,
    ),
    Mutation(
        "shared waste",
        "oracles.treewidth.tables",
        "self._wasted - table.waste\n",
        "self._wasted\n",
        check.tables_by_masks,
    ),
    Mutation(
        "shared waste",
        "oracles.treewidth.tables",
        "top = max(rows.worths(front))",
        "top = min(rows.worths(front))",
        check.tables_by_masks,
        329,
    ),
    Mutation("shared waste", "oracles.treewidth.tables", "worth >= least", "worth > least", check.tables_in_pairs),
    Mutation(
        "shared waste", "oracles.treewidth.tables", "else max(best, top)", "else top", check.tables_by_masks, 1169
    ),
    Mutation(
        "shared waste",
        "oracles.treewidth.tables",
        "left.waste + right.waste",
        "max(left.waste, right.waste)",
        check.tables_in_batches,
        2,
    ),
    Mutation(
        "shared waste",
        "oracles.treewidth.rows",
        "- self._goal\n",
        "- self._goal - self.chores\n",
        check.tables_of_chores,
    ),
    Mutation("no way up", "structure.bundle_listing", "help_left >= low", "help_left > low", check.listed_chores, 7),
    Mutation(
        "no way up",
        "structure.bundle_listing",
        "(options | unseen) & positive",
        "options & positive",
        check.listed_chores,
    ),
    Mutation(
        "contraction",
        "formulations.contraction",
        "mass[good] // threshold",
        "(mass[good] - 1) // threshold",
        check.contracted,
    ),
    Mutation(
        "contraction",
        "formulations.cores",
        "in permutations(scope, 2)",
        "in permutations(scope[:2], 2)",
        check.contracted,
        38,
    ),
    Mutation("restricted leaf", "structure.candidates", "may_idle(query) or ", "", check.restricted, 23),
    Mutation(
        "idle agents",
        "structure.idle_agents",
        "max(1, query.graph.size)",
        "max(1, query.graph.size - 1)",
        check.crowded,
        60,
    ),
    Mutation(
        "idle agents", "structure.idle_agents", "(kind, threshold, mark)\n", "(kind, threshold)\n", check.crowded, 2
    ),
    Mutation(
        "idle agents", "structure.idle_agents", "(kind, threshold, mark)\n", "(threshold, mark)\n", check.crowded, 16
    ),
    Mutation("idle agents", "structure.idle_agents", " and not query.chores", "", check.crowded, 16),
    Mutation(
        "budget",
        "oracles.prices",
        "whole = market.bound - self._target",
        "whole = market.bound - self._target - 2**30",
        check.priced,
    ),
    Mutation("budget", "oracles.prices", "zip(waiting, least)) - least[0]", "zip(waiting, least))", check.priced),
    Mutation("budget", "structure.scores", "values >= bar)", "values > bar)", check.priced),
    Mutation("budget", "structure.scores", "+ 1 + 2 * _LOG_MARGIN", "- 9", check.priced),
    Mutation(
        "budget",
        "structure.scores",
        "ceil_div(factor * weight << _BITS, self._size)",
        "(factor * weight << _BITS) // self._size",
        check.priced,
    ),
    Mutation("twins in order", "oracles.prices", "offers[:, place:]", "offers[:, place + 1 :]", check.priced),
]
