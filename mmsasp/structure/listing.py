"""A question as a packing problem. `candidates` makes one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from mmsasp.structure.kernel import Kernel
from mmsasp.structure.set_packing import Candidate


@dataclass(frozen=True)
class Listing:
    """The question is "yes" exactly if there are disjoint candidates, one for each of `counts[g]` agents of group g.

    `agents[g]` are that group's agents; the bundles that the kernel has cut off go to the first group's. Candidates
    are sets of the kernel's goods, and waste is measured in its weights. With chores, the candidates must cover the
    goods, a group whose threshold allows it may take fewer, and only a candidate can waste anything.
    """

    kernel: Kernel
    agents: list[list[int]]
    counts: list[int]
    candidates: list[Candidate]
    slack: int
    excess: Sequence[int] = ()
    """With one group, by how much each candidate's value exceeds the threshold."""
    whole: bool = True
    """Rule "whole list": if some candidates are missing, a packing still says "yes", but its absence says nothing."""
