"""The only headings that mean something to the readers. None counts without its column's place and cells."""

from __future__ import annotations

import re
from collections.abc import Sequence

_MARKS = str.maketrans("", "", " _.-:")
_WORD = re.compile(r"[A-Z]?[^\W\dA-Z_]+|[A-Z]+(?![a-z])|\d+")


def _listed(words: str, forms: str = "{}") -> frozenset[str]:
    return frozenset(form.format(word) for word in words.split() for form in forms.split())


_AGENTS = "agent person player user bidder student participant heir voter worker who respondent member employee staff"
_GOODS = "good item node chore room office"
_MORE_GOODS = "resource object task job course lot asset product vertex"
_NAMED = "{0} {0}s {0}name {0}names {0}id {0}ids"

AGENT = _listed(_AGENTS, _NAMED)
GOOD = _listed(f"{_GOODS} {_MORE_GOODS}", _NAMED)
VALUE = _listed("value valuation val utility point score bid cost weight worth amount rating", "{0} {0}s")
INSTANCE = _listed("instance scenario problem", _NAMED)
BLANK = _listed("unnamed0 unnamed01 level0") | {""}
"""What pandas writes above an index that has no name."""
CORNER = BLANK | _listed(f"{_GOODS} agent name type id index person people player group team who value", _NAMED)
NAME = _listed("agent name id", _NAMED) | _listed(f"{_AGENTS} {_GOODS} type group team", "{0}id {0}name")
ROW_NUMBERS = BLANK | _listed("id index idx row no nr # rank")
IDENTIFIER = _listed(f"{_AGENTS} row", "{0}id {0}no {0}number {0}code") | _listed("fid uid uuid fips")
IDENTIFIER |= _listed(f"{_GOODS} {_MORE_GOODS} team group", "{0}id") | _listed("geoid geoid10 geoid20")
"""These could not be the names of goods, as `room no` or `task code` could."""
GOOD_NUMBERS = _listed(f"{_GOODS} {_MORE_GOODS} team group", "{0}no {0}number {0}code")
REMARK = _listed("remark note comment description", "{0} {0}s")
_SUMMARY = "{0} {0}s grand{0} sub{0} row{0} col{0} column{0}"
MEAN = _listed("mean average", _SUMMARY) | {"all", "overall"}
TOTAL = _listed("total sum", _SUMMARY)
TOTAL |= _listed("all overall \N{GREEK SMALL LETTER SIGMA} summe gesamt insgesamt somme suma totale totaal")
NEIGHBOUR = _listed("neighbour neighbor", _NAMED)
NEIGHBOURS = _listed("neighbour neighbor adj adjacency", "{0}s {0}ids {0}list") | {"adj", "adjacent"}
EDGE_NUMBERS = ROW_NUMBERS | _listed("edge link row", "{0} {0}id {0}no {0}nr {0}number {0}index")
EDGE_NUMBERS |= _listed("eid key number")
EDGE_DATA = _listed("weight length cost distance dist capacity value count w", "{0} edge{0}")
_SECOND_END = NEIGHBOUR | _listed("next other to target adjacent adjoins borders touches beside partner")
_SURE_ENDS = {"source": "target", "from": "to", "src": "dst"}
_ENDS = _SURE_ENDS | {"tail": "head", "start": "end", "left": "right", "u": "v", "i": "j", "a": "b", "1": "2"}
_ENDS |= {"origin": "destination", "focal": "neighbor", "county": "neighbor"}


def key(heading: str) -> str:
    """The heading as the lists have it: case, spaces and punctuation do not matter."""
    return heading.casefold().translate(_MARKS)


def identifies(heading: str) -> bool:
    """Whether row numbers or identifiers could stand under it. A good may be called so too."""
    listed = key(heading)
    if listed in ROW_NUMBERS or listed in IDENTIFIER or listed in GOOD_NUMBERS:
        return True
    return listed.endswith("id") and words(heading)[-1:] == ("id",)


def is_second_end(heading: str) -> bool:
    """Whether it starts with a word such as `next`, which refers to the column before it."""
    return not _SECOND_END.isdisjoint(words(heading)[:1])


def ends(header: Sequence[str], sure: bool = False) -> list[tuple[int, int]]:
    """The pairs of columns that are headed like the ends of an edge: from and to, or room 1 and room 2.

    Only those of `_SURE_ENDS`, with no other word, are `sure`. In a series such as V1, V2, V3 nothing is marked.
    """
    place = {words(heading): index for index, heading in reversed(list(enumerate(header[:50])))}
    found = []
    for parts, index in place.items():
        for word in parts[:1] + parts[1:][-1:]:
            other = tuple(_ENDS.get(word, "") if part == word else part for part in parts)
            third = tuple({"1": "3", "a": "c"}.get(word, "") if part == word else part for part in parts)
            is_pair = other in place and third not in place and parts != ("1",)
            if is_pair and (not sure or " ".join(parts) in _SURE_ENDS):
                found.append((index, place[other]))
    return sorted(found)


def words(heading: str) -> tuple[str, ...]:
    return tuple(word.casefold() for word in _WORD.findall(heading))
