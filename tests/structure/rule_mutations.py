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
        "structure.bundle_listing",
        "threshold, threshold + slack, found",
        "threshold, threshold + slack - 1, found",
        check.covering,
    ),
    Mutation("window", "structure.bundle_listing", "elif total <= high:", "elif total < high:", check.covering, 8),
    Mutation(
        "window",
        "structure.candidates",
        "sum(weights) - len(agents) * threshold, meter",
        "sum(weights) - len(query.types) * threshold, meter",
        check.covering_two_types,
        1,
    ),
    Mutation(
        "window",
        "oracles.peel",
        "within(threshold + slack - value)",
        "within(threshold + slack - value - 1)",
        check.peeling,
    ),
    Mutation("early stop", "structure.bundle_listing", "if total >= low:", "if total >= low - 1:", check.covering, 1),
    Mutation("early stop", "structure.bundle_listing", "- lightest < low:", "- lightest < low - 1:", check.covering),
    Mutation(
        "out of reach",
        "structure.bundle_listing",
        "value + rest[good] < low",
        "value + rest[good] <= low",
        check.covering,
        10,
    ),
    Mutation("minimal bundles", "structure.masks", "self.within(excess)", "self.within(excess + 1)", check.covering),
    Mutation("minimal bundles", "structure.masks", "self.is_connected(bundle ^ 1 << good)", "True", check.covering, 5),
    Mutation(
        "stranded value", "structure.masks", "total % threshold for", "(total - 1) % threshold + 1 for", check.covering
    ),
    Mutation(
        "stranded value", "structure.candidates", "threshold) > slack:", "threshold) >= max(slack, 1):", check.covering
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
        "structure.set_packing",
        "if weights[pivot] <= slack:",
        "if weights[pivot] < slack:",
        check.packing,
        2737,
    ),
    Mutation(
        "shared slack",
        "structure.set_packing",
        "                if slack < 0:",
        "                if slack <= 0:",
        check.covering,
    ),
    Mutation(
        "shared slack",
        "structure.candidates",
        "lightest * len(agents)",
        "(lightest + 1) * len(agents)",
        check.covering_two_types,
    ),
    Mutation(
        "enough candidates",
        "structure.set_packing",
        ".bit_count() < count for",
        ".bit_count() < count + (count > 1) for",
        check.covering,
        1,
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
        "structure.candidates",
        "high < low + kernel.weights[-1]",
        "high <= low + kernel.weights[-1]",
        check.covering_again,
        3,
    ),
    Mutation(
        "reused list",
        "structure.candidates",
        "low + kernel.weights[-1]",
        "low + kernel.weights[0]",
        check.covering_again,
        3,
    ),
    Mutation(
        "reused list", "structure.candidates", "low <= threshold and threshold", "threshold", check.covering_again
    ),
    Mutation("reused list", "structure.candidates", " and threshold + slack <= high", "", check.covering_again, 2),
    Mutation(
        "reused list",
        "structure.candidates",
        "old == kernel",
        "old.weights == kernel.weights",
        check.covering_again,
        38,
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
        "grown bundle", "oracles.peel", "options | fresh, unseen ^ fresh", "fresh, unseen ^ fresh", check.peeling, 6
    ),
    Mutation("grown bundle", "oracles.peel", "if worth >= threshold:", "if worth > threshold:", check.peeling),
    Mutation(
        "peel memo",
        "oracles.peel",
        "self._refuted.add((free, count))",
        "self._refuted |= {(free, count), (free, count - 1)}",
        check.peeling_below_the_share,
        317,
    ),
    Mutation(
        "peel memo",
        "oracles.peel",
        "(free, count) in self._refuted",
        "any(old & free == old and count == n for old, n in self._refuted)",
        check.peeling,
        3026,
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
        "if isinstance(verdict, Refuted):\n                    return self._r",
        "if not isinstance(verdict, Found):\n                    return self._r",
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
    Mutation("no way up", "structure.bundle_listing", "help_left >= low", "help_left > low", check.listed_chores),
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
    ),
    Mutation("restricted leaf", "structure.candidates", "may_idle(query) or ", "", check.restricted),
]
