"""Writes the certificate that nothing is worse. Nothing here is trusted: it counts once the checker has accepted it.

The search runs again, with only the steps that the checker knows. Its hints and lemmas then complete the checker's
own formula, which a SAT solver refutes with a DRAT proof.
"""

from __future__ import annotations

import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

from mmsasp.checking import worst_case as checker
from mmsasp.checking.manifest import MANIFEST
from mmsasp.checking.proof import Proof, digest_of
from mmsasp.core.deadline import Deadline
from mmsasp.core.errors import InputError, LimitReached, VerificationError
from mmsasp.core.graph import Graph
from mmsasp.core.meter import Meter, finish
from mmsasp.core.processes import Channel, Child
from mmsasp.core.scenario import Scenario, numbered
from mmsasp.core.verdict import Refuted
from mmsasp.core.worst_case import Question, WorstCase
from mmsasp.formats import worst_case_json
from mmsasp.formats.files import Source, make_folder, write_whole
from mmsasp.formats.json_text import dump
from mmsasp.lab.worst_case.encoding import Encoding
from mmsasp.lab.worst_case.listing import Listing, listing_of
from mmsasp.lab.worst_case.solver import Solver
from mmsasp.native.provers import drat_proof
from mmsasp.translate.cnf.writing import write_cnf


def check_unused(folder: Source, graph: Graph, question: Question) -> None:
    """Refuse a folder that holds the proof of something else."""
    earlier = about = _about(graph, question)
    with suppress(OSError, ValueError, TypeError):
        earlier = dict(json.loads(Path(folder, MANIFEST).read_bytes()))
    if any(earlier.get(key) != item for key, item in about.items()):
        raise InputError(
            f"{os.fspath(folder)}: it holds the proof of another claim; remove that, or name another folder"
        )


def _about(graph: Graph, question: Question) -> dict[str, Any]:
    return {"edges": list(map(list, graph.edges())), "question": worst_case_json.question_data(question)}


def certify(shape: Scenario, outcome: WorstCase, folder: Source, deadline: Deadline) -> None:
    """Raises LimitReached or InputError, and then leaves the folder's files as they were."""
    graph = numbered(shape).graph
    make_folder(folder)
    with tempfile.TemporaryDirectory(dir=folder, prefix=".part-") as draft, deadline.enforced():
        listing = listing_of(graph, outcome.question, is_checkable=True)
        child = Child(partial(_serve, listing, checker.bound_of(outcome), Path(draft)), __name__, deadline.check)
        try:
            if fault := child.channel.wait_for(deadline.check):
                raise LimitReached(fault)
            checker.examine(graph, outcome, Path(draft), deadline.check)
        except EOFError:
            raise LimitReached("the prover died, perhaps for lack of memory") from None
        except VerificationError as error:
            raise LimitReached(f"the checker rejects the new proof; is the temporary folder full? {error}") from None
        finally:
            child.end()
        for name in sorted(os.listdir(draft), key=lambda name: name == MANIFEST):
            os.replace(os.path.join(draft, name), os.path.join(folder, name))


def _serve(listing: Listing, ratio: Fraction, folder: Path, channel: Channel) -> None:
    try:
        _write(listing, ratio, folder)
        channel.send(None)
    except (InputError, VerificationError) as error:
        channel.send(str(error))


def _write(listing: Listing, ratio: Fraction, folder: Path) -> None:
    lemma_file, cases = folder / checker.LEMMAS, [list(alike[0]) for alike in listing.cases]
    lines = (line for counts in listing.splits for line in _lemmas(Encoding(listing, counts), ratio))
    write_whole(lemma_file, "".join(dict.fromkeys(lines)))
    digests = {lemma_file.name: digest_of(lemma_file)}
    for number, counts in enumerate(listing.splits, 1):
        lists = checker.Lists(listing.graph, listing.question, lambda _: None)
        lemmas = lists.lemmas(Proof(lemma_file, digests[lemma_file.name], lambda _: None), ratio)
        formula = lists.formula(counts, lists.classes(listing.automorphisms, cases), lemmas)
        steps = finish(drat_proof(formula, Meter()))
        if steps is None:
            raise VerificationError("the lemmas do not refute the checker's formula")
        write_whole(path := folder / f"{number}.drat", "".join(f"{step}\n" for step in steps))
        write_whole(path.with_suffix(".cnf"), write_cnf(formula))
        digests[path.name] = digest_of(path)
    manifest = {"format": checker.FORMAT, **_about(listing.graph, listing.question), "sha256": digests}
    write_whole(folder / MANIFEST, dump(manifest | {"automorphisms": listing.automorphisms, "cases": cases}))


def _lemmas(encoding: Encoding, ratio: Fraction) -> Iterator[str]:
    """A clause is written as the statements that it rules out. Each multiplier of a hint is 1."""
    solver, notions = Solver(encoding), encoding.notions
    for case in range(len(encoding.cases)):
        if not isinstance(solver.attempt(case, ratio, 2**40), Refuted):
            raise VerificationError("a second search finds worse values")
    statements: dict[int, str] = {}
    for (less, more, _), atom in encoding.formula.atoms.items():
        words = f"{'poor' if (less | more) & notions.threshold else 'modest'} {(less | more) & encoding.everything}"
        statements |= {-atom: words, atom: f"not-{words}"}
    hints = {tuple(hint): [1] * len(hint) for hint in encoding.formula.hints}
    for clause, multipliers in (hints | solver.lemmas).items():
        factors = [str(times) if times < 2**24 else hex(times) for times in multipliers]
        yield "  ".join(f"{factor} {statements[literal]}" for factor, literal in zip(factors, clause)) + "\n"
