"""Forgers. Each takes a query and returns the text of a proof, whether or not the query has the answer "no"."""

from collections import defaultdict
from contextlib import suppress
from copy import copy
from itertools import product
from pathlib import Path
from unittest.mock import patch

import networkx as nx
from cases import ask

from mmsasp import Choices, VerificationError
from mmsasp.checking import growth, listed, tables
from mmsasp.checking.bundles import bundles_for, needs_of
from mmsasp.checking.certificate import check_proof
from mmsasp.checking.claims import Claim, digest
from mmsasp.checking.proof import parse
from mmsasp.checking.sets import goods_of
from mmsasp.native import provers
from mmsasp.translate.cnf.allocation import query_formula
from mmsasp.translate.cnf.writing import write_cnf

CNF = {"connectivity": "elimination", "sums": "watchdog"}


def clique(rng, size):
    return nx.complete_graph(size)


def prepare(kind, query, folder):
    if kind == "drat":
        (folder / "claim.cnf").write_text(write_cnf(query_formula(query, Choices(**CNF))))


def submit(kind, query, text, folder, **entry):
    """Hand the checker a proof with the right digest, in a folder that has been prepared."""
    path = folder / f"claim.{kind}"
    path.unlink(missing_ok=True)  # some file systems are slow to overwrite
    path.write_text(text)
    entry = {"by": kind, "sha256": digest(text.encode()), **CNF} | entry
    check_proof(Claim("claim", "it holds", query), entry, folder, lambda *_: None)


def passes(check, *arguments):
    try:
        check(*arguments)
    except VerificationError:
        return False
    return True


def honest(kind, query, folder):
    """What the prover writes. If the query can be met, that is the valid steps it takes until it sees so."""
    stem = str(folder / "honest")
    Path(f"{stem}.{kind}").unlink(missing_ok=True)
    if kind == "drat":
        ask(provers.ClausalProver(stem, Choices(**CNF)), query)
    else:
        ask(getattr(provers, f"{kind.title()}Prover")(stem), query)
    return Path(f"{stem}.{kind}").read_text()


def mutated(text, other, rng):
    """`text` with one to three changes. Some take their lines from the `other` proof."""
    lines = [line.split() for line in text.splitlines()]
    donors = [line.split() for line in other.splitlines()]
    for _ in range(rng.randint(1, 3)):
        lines = [line for line in lines if line] or [["0"]]
        at = rng.randrange(len(lines))
        place = rng.randrange(len(lines[at]))
        change = rng.choice(["nudge", "nudge", "nudge", "zero", "drop word", "drop line", "repeat", "end", "splice"])
        if change == "nudge" and lines[at][place] != "d":
            number = int(lines[at][place], 0)
            lines[at][place] = str(rng.choice([number - 1, number + 1, -number, 2 * number]))
        elif change == "zero":
            lines[at][place] = "0"
        elif change == "drop word":
            del lines[at][place]
        elif change == "drop line":
            del lines[at]
        elif change == "repeat":
            lines.insert(at, list(rng.choice(lines)))
        elif change == "end":
            lines[at:] = [["0"]]
        else:
            lines[at:] = [list(line) for line in donors[rng.choice([at, rng.randint(0, len(donors))]) :]]
    return "".join(" ".join(line) + "\n" for line in lines)


class Numbers:
    """Stands in for a proof file, so that a forger can try one step on the checker."""

    def __init__(self, numbers):
        self._numbers = iter(numbers)

    def number(self, least, most):
        return parse(hex(next(self._numbers)).encode(), least, most)

    def spend(self, steps):
        pass


def boldest_tables(query, rng):
    """Along a random order, each table loses every row that the checker lets it lose."""
    written = rng.sample(range(query.graph.size), query.graph.size)
    real = tables._Walk.replace

    def write(walk, rows, made, spent):
        walk._proof = Numbers(_table(rows))
        return real(walk, made, *spent)

    def replace(walk, made, *spent):
        rows = {(key, row) for key, under in made.rows.items() for row in under if walk._is_within_bounds(row)}
        for row in rng.sample(sorted(rows), len(rows)):
            if passes(write, copy(walk), rows - {row}, made, spent):
                rows.remove(row)
        written.extend(_table(rows))
        return write(walk, rows, made, spent)

    with patch.object(tables._Walk, "replace", replace), suppress(VerificationError):
        tables.check(query, Numbers(list(written)))
    return _text(written)


def boldest_listed(query, rng):
    """Under random weights and the highest floors, every case that the checker lets pass, the smallest first."""
    sets, needs = needs_of(query)
    highest = 3 if any(any(need.values) for need in needs) else 0
    weights = [rng.randint(-highest if query.chores else 0, highest) for _ in range(sets.size)]
    written = list(weights)
    for need in needs:
        bundles = filter(None, bundles_for(need, sets, Numbers([])))
        written.append(min((sum(weights[good] for good in goods_of(bundle)) for bundle in bundles), default=0))
    if query.chores and not passes(listed._Cases, sets, needs, Numbers(list(written))):
        written[-1] = 0
    cases = listed._Cases(sets, needs, Numbers(list(written)))
    for free in range(1, sets.everything + 1):
        for wanted in map(list, product(*(range(need.agents + 1) for need in needs))):
            for pivot in goods_of(sets.everything if query.chores else free):
                if passes(cases.prove, free, wanted, pivot):
                    written += [free, *wanted, pivot]
                    break
    return _text(written)


def boldest_growth(query, rng):
    """Every lemma for which a random tree has only leaves that the checker lets pass, the smallest sets first."""
    lemmas, written = growth.Lemmas(query), []

    def tree(free, count, inside, outside):
        if lemmas.is_hopeless(free, count, inside, outside):
            return [growth.LEAF]
        options = list(goods_of(lemmas.undecided(free, inside, outside)))
        if not options:
            return None
        good = rng.choice(options)
        within = tree(free, count, inside | 1 << good, outside)
        without = within and tree(free, count, inside, outside | 1 << good)
        return without and [good, *within, *without]

    for free in range(1, lemmas.sets.everything + 1):
        first = rng.choice(list(goods_of(free)))
        for count in range(1, lemmas.agents + 1):
            if nodes := tree(free, count, 1 << first, 0):
                written += [free, count, first, *nodes]
                lemmas.most[free] = count - 1
                break
    return _text(written)


def _table(rows):
    under = defaultdict(list)
    for key, row in rows:
        under[key].append(row)
    numbers = [len(under)]
    for key, own in under.items():
        numbers += [*key, len(own), *(field for row in own for field in row)]
    return numbers


def _text(numbers):
    return " ".join(map(str, numbers)) + "\n"
