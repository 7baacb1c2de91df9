"""Seeded input files whose meaning is known, in many layouts, with headings and names drawn from ordinary words.

`case(seed)` draws a small scenario and writes it in one layout. `readers.py` compares releases on such cases.
"""

from __future__ import annotations

import json
import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any
from unicodedata import normalize


def words(text: str) -> list[str]:
    return [word.replace("+", " ") for word in text.split()]


THINGS = words("""
    house car boat desk lamp rug sofa piano garden kitchen attic cellar barn orchard meadow forest lake bridge mill ford
    glen north south east west dishes laundry shopping bins cooking deploy testing monday friday painting clock ring
    camera bicycle tent kayak violin mirror table chair shelf oven fridge van shed pond field vineyard harbour market
    tower castle chapel school library museum theatre station depot quarry mine farm cabin Madrid Oslo Lima Cairo David
    café crêpe jalapeño Zürich São+Paulo living+room guest+room A1 A2 B1 B2 C1 x y z a b c u v w i j
""")
AWKWARD = words("""
    district index Index code total source target weight name number key row no rank value cost count mean all type
    length distance start end from to left right head tail room office item task job lot point score note comments
    write_code review_code write+code area_code door_no house+key phone+number photo_id check_id ID grid pyramid liquid
    edge link node graph data columns nodes agent player team group max summit totals 2019 2020 2021 2022 trips2021
""")
PEOPLE = words("""
    Ann Bob Cy Dee Eve Finn Gus Hal Ida Jo Kim Lou Max Ned Oz Pat Quinn Ray Sam Tess Uma Vic Wes Ash Brook Zoë René
    José Åsa Logic Algebra Team+A Team+B Sid Enid Reid Mark Bill Page Count
""")
CORNERS = words("agent name person heir student player team who Agent Name employee tenant sibling family department")
PLACES = words("""
    district plot room county parcel town city site unit region area zone cell block lot node station field ward tract
    island office stop school village distributor index code source name key number type link
""")
NEXT = words("neighbour neighbor next adjacent other borders touches beside partner target to next_district")
EXTRAS = words("""
    border weight length distance cost capacity minutes km lanes doors year floor count width trips2021 trips2022 x1 x2
    from_floor to_floor start end index code total source name value door_a door_b
""")
END_PAIRS = [
    pair.split(",")
    for pair in words("""
        source,target Source,Target from,to src,dst u,v i,j a,b node1,node2 V1,V2 from_id,to_id tail,head start,end
        focal,neighbor room_a,room_b county1,county2 from_node,to_node source_id,target_id town1,town2 from_stop,to_stop
    """)
]
ROW_HEADINGS = ["", *words("id ID index nr No. # row Unnamed:+0 rank respondent")]
ID_HEADINGS = words("student_id agent_id user_id employee_id StudentID student+no id badge_id")
TOTALS = words("Total total Sum All Grand+Total Summe Gesamt Insgesamt Budget overall")

Rows = list[list[Any]]


@dataclass
class Case:
    """`values` and `graph` are the files' texts, and `options` go to `load`. With no `graph`, `edges` may be None.

    A case that `has_total` must be refused. A `bare` one has only a graph, as for `worst-case`.
    """

    layout: str
    goods: list[str]
    rows: dict[str, list[int]]
    edges: list[tuple[str, str]] | None = None
    values: str = ""
    graph: str = ""
    options: dict[str, Any] = field(default_factory=dict)
    has_total: bool = False
    bare: bool = False


class Writer:
    """Draws a scenario. Each method of a subclass writes it in one layout."""

    def __init__(self, rng: random.Random, layout: str) -> None:
        self.rng, size = rng, rng.randint(3, 8)
        self.delimiter = rng.choice(",,,;\t")
        pool = THINGS + AWKWARD * rng.choice([0, 1, 1])
        self.case = Case(layout, list(dict.fromkeys(rng.sample(pool, size + 2)))[:size], {})
        for agent in rng.sample(PEOPLE, rng.randint(2, 4)):
            self.case.rows[agent] = []
        top, adds_up = rng.choice([3, 9, 9, 40, 500]), rng.randrange(size) if rng.random() < 0.1 else None
        for row in self.case.rows.values():
            row += [rng.randint(0, top) for _ in range(size)]
            if adds_up is not None:
                row[adds_up] = sum(row) - row[adds_up]

    def text(self, rows: Iterable[Sequence[Any]], delimiter: str | None = None) -> str:
        return "".join((delimiter or self.delimiter).join(map(str, row)) + "\n" for row in rows)

    def other(self, choices: Sequence[str]) -> str:
        """A heading that is not the name of a good."""
        return self.rng.choice([word for word in choices if word not in self.case.goods] or ["label"])

    def wide(self, corner: str | None = None) -> Rows:
        header = [self.other(CORNERS) if corner is None else corner, *self.case.goods]
        return [header, *([agent, *row] for agent, row in self.case.rows.items())]

    def by_good(self) -> Rows:
        return [list(column) for column in zip(*self.wide(self.other(words("good item room name id district plot"))))]

    def triples(self) -> Rows:
        rows = self.case.rows.items()
        return [[agent, good, value] for agent, row in rows for good, value in zip(self.case.goods, row)]

    def number_goods(self, first: int) -> None:
        self.case.goods = [str(first + index) for index in range(len(self.case.goods))]


def with_column(rows: Rows, place: int, cells: Iterable[Any]) -> Rows:
    return [[*row[:place], cell, *row[place:]] for row, cell in zip(rows, cells)]


class Values(Writer):
    def plain(self) -> str:
        return self.text(self.wide())

    def blank_corner(self) -> str:
        return self.text(self.wide(""))

    def titled(self) -> str:
        return self.rng.choice(["Values of 2026\n\n", "# survey\n", "Estate, first round\n"]) + self.plain()

    def years(self) -> str:
        self.number_goods(self.rng.choice([1, 101, 2018]))
        return self.plain()

    def names_last(self) -> str:
        return self.text([*row[1:], row[0]] for row in self.wide())

    def row_numbers(self) -> str:
        first = self.rng.randint(0, 1)
        return self.text(with_column(self.wide(), 0, [self.other(ROW_HEADINGS), *range(first, 9)]))

    def identifiers(self) -> str:
        numbers = self.rng.choice([range(1, 9), range(4711, 4720), self.rng.sample(range(10_000, 99_999), 9)])
        rows = self.wide()
        place = self.rng.choice([0, 1, len(rows[0])])
        return self.text(with_column(rows, place, [self.other(ID_HEADINGS), *numbers]))

    def remarks(self) -> str:
        rows = self.wide()
        return self.text(with_column(rows, len(rows[0]), [self.other(["Remarks", "notes"]), "late", "", "ok", "new"]))

    def by_r(self) -> str:
        header, *body = self.wide()
        rows = [[f'"{good}"' for good in header[1:]], *([f'"{row[0]}"', *row[1:]] for row in body)]
        return self.text(rows, self.rng.choice(" \t"))

    def same_last_name(self) -> str:
        self.case.goods[-1] = list(self.case.rows)[-1]
        return self.plain()

    def insisted(self) -> str:
        self.case.options["format"] = "table"
        return self.plain()

    def transposed(self) -> str:
        self.case.options["transpose"] = True
        return self.text(self.by_good())

    def picked(self) -> str:
        rows = self.by_good()
        self.case.options["value"] = list(self.case.rows)
        extra = [self.other(["area", "floor", "x"]), *(self.rng.randint(10, 14) for _ in rows)]
        return self.text(with_column(rows, self.rng.randint(1, len(rows[0])), extra))

    def long(self) -> str:
        choices = ("agent person heir bidder user_id", "good item room task resource_id", "value points bid utility")
        rows, order = (
            [[self.rng.choice(words(text)) for text in choices], *self.triples()],
            self.rng.sample(range(3), 3),
        )
        rows = [[row[place] for place in order] for row in rows]
        return self.text(with_column(rows, 0, ["id", *range(1, 99)]) if self.rng.random() < 0.3 else rows)

    def long_in_order(self) -> str:
        header = [self.rng.choice(CORNERS), self.rng.choice(PLACES[:20]), self.rng.choice(["euros", "stars", "value"])]
        return self.text([header] * self.rng.randint(0, 1) + self.triples())

    def two_unicode_forms(self) -> str:
        self.case.goods[0], rows = "pâté", {}
        for form, (agent, row) in zip(("NFC", "NFD") * 2, self.case.rows.items()):
            rows[agent] = {normalize(form, good): value for good, value in zip(self.case.goods, row)}
        if self.rng.random() < 0.5:
            return json.dumps(rows, ensure_ascii=self.rng.random() < 0.5)
        triples = ([agent, *pair] for agent, row in rows.items() for pair in row.items())
        return self.text([["agent", "item", "value"], *triples])

    def json_objects(self) -> str:
        return json.dumps({agent: dict(zip(self.case.goods, row)) for agent, row in self.case.rows.items()})

    def numbers(self) -> str:
        self.number_goods(1)
        rows = list(self.case.rows.values())
        self.case.rows = {f"a{number}": row for number, row in enumerate(rows, 1)}
        return self.text([[len(rows), len(rows[0])]] * self.rng.randint(0, 1) + rows, " ")

    def totals(self) -> str:
        self.case.has_total = True
        rows, heading, sides = self.wide(), self.other(TOTALS), self.rng.choice(["row", "column", "row column"])
        if "column" in sides:
            rows = with_column(rows, len(rows[0]), [heading, *(sum(row[1:]) for row in rows[1:])])
        if "row" in sides:
            rows.append([heading, *map(sum, zip(*(row[1:] for row in rows[1:])))])
        return self.text(rows)


class Edges(Writer):
    """The graph is connected, and the values are a plain table."""

    def __init__(self, rng: random.Random, layout: str) -> None:
        super().__init__(rng, layout)
        self.case.goods = list(dict.fromkeys(good.replace(" ", "_") for good in self.case.goods))
        self.size = size = len(self.case.goods)
        self.case.rows = {agent: row[:size] for agent, row in self.case.rows.items()}
        if rng.random() < 0.6:
            self.number_goods(rng.choice([0, 1, 1, 1, 101]))
        is_path = rng.random() < 0.3
        pairs = {(v - 1 if is_path else rng.randrange(v), v) for v in range(1, size)}
        pairs |= {tuple(sorted(rng.sample(range(size), 2))) for _ in range(rng.choice([0, 0, 1, 3]))}
        self.pairs = sorted(pairs)
        if rng.random() < 0.4:
            self.pairs = [tuple(rng.sample(pair, 2)) for pair in rng.sample(self.pairs, len(pairs))]

    def ends(self) -> Rows:
        return [[self.case.goods[u], self.case.goods[v]] for u, v in self.pairs]

    def near(self, good: int) -> list[int]:
        return sorted(u + v - good for u, v in self.pairs if good in (u, v))

    def lists(self) -> Rows:
        goods = self.case.goods
        return [[goods[u], *(goods[v] for v in self.near(u))] for u in range(self.size)]

    def weighted(self, columns: int) -> Rows:
        top, unit = self.rng.choice([(1, 1), (3, 1), (self.size, 1), (50, 1), (9, 0.5)])
        return [[*pair, *(self.rng.randint(1, top) * unit for _ in range(columns))] for pair in self.ends()]

    def entries(self, weight: int = 1) -> Rows:
        return [[weight * (v in self.near(u)) for v in range(self.size)] for u in range(self.size)]

    def header(self, ends: Sequence[str], extras: int) -> list[str]:
        return [*ends, *self.rng.sample([word for word in EXTRAS if word not in [*ends, *self.case.goods]], extras)]

    def ordinary_ends(self) -> list[str]:
        return [self.other(PLACES), self.other(NEXT)]

    def marked_ends(self) -> list[str]:
        return self.rng.choice([pair for pair in END_PAIRS if not set(pair) & set(self.case.goods)])


class Graphs(Edges):
    def edge_list(self) -> str:
        return self.text(self.ends(), self.rng.choice(" ,\t"))

    def weighted_list(self) -> str:
        return self.text(self.weighted(1), self.rng.choice(" ,\t"))

    def by_networkx(self) -> str:
        return "# edges\n" + self.text(([u, v, {"weight": weight}] for u, v, weight in self.weighted(1)), " ")

    def first_weight_missing(self) -> str:
        rows = [[*pair, self.rng.randint(1, 9) + 0.5] for pair in self.ends()]
        rows[0][2] = self.rng.choice(["NA", "", "n/a", "-", "NaN", "?"])
        return self.text(rows)

    def ordinary_header(self) -> str:
        extras = self.rng.randint(0, 3)
        return self.text([self.header(self.ordinary_ends(), extras), *self.weighted(extras)])

    def marked_header(self) -> str:
        extras = self.rng.randint(0, 3)
        return self.text([self.header(self.marked_ends(), extras), *self.weighted(extras)])

    def numbered_edges(self) -> str:
        ends, extras = self.rng.choice([self.marked_ends(), self.ordinary_ends()]), self.rng.randint(0, 1)
        heading = self.other(["", "", "id", "index", "edge", "edge_id", "nr", "road"])
        rows = [self.header(ends, extras), *self.weighted(extras)]
        return self.text(with_column(rows, 0, [heading, *range(self.rng.randint(0, 1), 99)]))

    def weight_first(self) -> str:
        header = [self.other(["weight", "length", "cost", "year"]), *self.marked_ends()]
        return self.text([header, *([weight, u, v] for u, v, weight in self.weighted(1))])

    def by_gephi(self) -> str:
        rows = ([u, v, "Undirected", index, "", "", w] for index, (u, v, w) in enumerate(self.weighted(1)))
        return self.text([words("Source Target Type Id Label timeset Weight"), *rows])

    def edges_by_r(self) -> str:
        rows = [[f'"{heading}"' for heading in self.marked_ends()]]
        return self.text(rows + [[f'"{index}"', *pair] for index, pair in enumerate(self.ends(), 1)], " ")

    def by_the_census(self) -> str:
        rows = ([f"Place {u}, ZZ", u, f"Place {v}, ZZ", v] for u, *others in self.lists() for v in others)
        return self.text([words("County+Name County+GEOID Neighbor+Name Neighbor+GEOID"), *rows], "|")

    def counted_edges(self) -> str:
        counts = [self.size, len(self.pairs), 2][: self.rng.choice([2, 2, 3])]
        return self.text([counts, *self.weighted(self.rng.randint(0, 1))], " ")

    def neighbour_lists(self) -> str:
        colon = self.rng.choice(["", ":"])
        return self.text(([good + colon, *others] for good, *others in self.lists()), " ")

    def later_neighbours(self) -> str:
        goods = self.case.goods
        return self.text(([goods[u], *(goods[v] for v in self.near(u) if v > u)] for u in range(self.size)), " ")

    def neighbour_column(self) -> str:
        rows = ([good, self.rng.randint(20, 99), '"' + ",".join(others) + '"'] for good, *others in self.lists())
        return self.text([[self.other(PLACES), "pop", "neighbours"], *rows])

    def matrix(self) -> str:
        return self.text(self.entries(self.rng.choice([1, 1, 2])), self.rng.choice(" ,"))

    def named_matrix(self) -> str:
        corner = self.rng.choice(["", self.other(PLACES)])
        return self.text(with_column([self.case.goods, *self.entries()], 0, [corner, *self.case.goods]))

    def gal(self) -> str:
        header = self.rng.choice(["{}", "0 {} towns id", '0 {} "River Towns" id']).format(self.size)
        names = self.rng.choice([self.case.goods, self.case.goods, list(map(str, range(self.size)))])
        order = self.rng.choice([range(self.size), self.rng.sample(range(self.size), self.size)])
        records = (([names[u], len(self.near(u))], [names[v] for v in self.near(u)]) for u in order)
        return header + "\n" + self.text((line for record in records for line in record), " ")

    def gwt(self) -> str:
        return f"0 {self.size} towns id\n" + self.text(([u, v, 1.5] for u, *near in self.lists() for v in near), " ")

    def metis(self) -> str:
        rows = ([v + 1 for v in self.near(u)] for u in range(self.size))
        return self.text([[self.size, len(self.pairs)], *rows], " ")

    def dimacs(self) -> str:
        header = ["p", *self.rng.choice([["edge"], ["col"], []]), self.size, len(self.pairs)]
        return self.text([header, *(["e", u + 1, v + 1] for u, v in self.pairs)], " ")

    def labelled_nodes(self) -> str:
        """The attribute that names the nodes has the same heading as the goods in the table."""
        rows = self.by_good()
        rows[0][0] = label = self.rng.choice(["GEOID20", "name", "code", "district"])
        self.case.values = self.text(rows)
        self.case.options = {"label": label} | self.rng.choice([{"transpose": True}, {"value": list(self.case.rows)}])
        ids = self.rng.sample(range(self.size), self.size)
        nodes = [{"id": node, label: good} for node, good in zip(ids, self.case.goods)]
        return json.dumps({"nodes": nodes, "links": [{"source": ids[u], "target": ids[v]} for u, v in self.pairs]})

    def node_table(self) -> str:
        rows = self.by_good()
        rows[0][0] = self.other(["id", "Id", "GEOID", "county_code", "name", "unit"])
        labels = ["Label", *(f"Place {index}" for index in range(self.size))]
        self.case.values = self.text(with_column(rows, self.rng.randint(0, 1), labels))
        self.case.options = {"value": list(self.case.rows)}
        return self.edge_list()


def layouts(kind: type[Writer]) -> list[tuple[type[Writer], Callable[..., str]]]:
    return [(kind, write) for name, write in vars(kind).items() if not name.startswith("_")]


LAYOUTS = layouts(Values) + layouts(Graphs)


def case(seed: int) -> Case:
    kind, write = LAYOUTS[seed % len(LAYOUTS)]
    writer = kind(random.Random(seed), write.__name__)
    text, drawn = write(writer), writer.case
    if isinstance(writer, Edges):
        drawn.graph, drawn.edges = text, [(u, v) for u, v in writer.ends()]
        drawn.bare = not drawn.values and writer.rng.random() < 0.15
        drawn.values = drawn.values or writer.text(writer.wide("agent"))
    else:
        drawn.values = text
    return drawn
