"""The redundant bound on waste, in small numbers."""

from __future__ import annotations

from typing import NamedTuple

from mmsasp.structure.listing import Listing


class Waste(NamedTuple):
    """What each candidate wastes, what each good wastes if it is left over, and the most that all may."""

    candidates: list[int]
    goods: list[int]
    slack: int


def rounded_waste(listing: Listing, bits: int) -> Waste:
    """With a slack of so many bits. Rounding each term down keeps the bound valid, and no answer rests on it."""
    shift = max(0, listing.slack.bit_length() - bits)
    slack = max(-1, listing.slack >> shift)

    def rounded(waste: int) -> int:
        return min(waste >> shift, slack + 1)

    wastes = [rounded(candidate.waste) for candidate in listing.candidates]
    return Waste(wastes, list(map(rounded, listing.kernel.weights)), slack)
