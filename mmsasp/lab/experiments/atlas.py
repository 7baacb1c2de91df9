"""The report on a sweep of worst cases: a row for each family, the questions side by side, and pictures.

A graph *fails* a question if it has a counterexample: a scenario without the notions, or with a ratio other than 1.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

from mmsasp.core.scenario import Scenario, numbered
from mmsasp.core.worst_case import Question
from mmsasp.formats import scenario_json
from mmsasp.formats.files import make_folder
from mmsasp.formats.loading import save
from mmsasp.lab.experiments.folder import write_table
from mmsasp.lab.experiments.records import Record, question_of
from mmsasp.lab.worst_case.symmetry import is_subgraph

_COLUMNS = ("graphs", "agents", "types", "items", "finished", "worst ratio", "status")
_MOST_DRAWN = 60

Table = tuple[Sequence[str], list[list[str]]]


class Entry(NamedTuple):
    """The finished `runs` of one question on one family, of so many that are `planned`."""

    family: str
    question: Question
    planned: int
    runs: list[Record]

    @property
    def is_proved(self) -> bool:
        return sum(run["status"] == "proved" for run in self.runs) == self.planned

    @property
    def worst(self) -> Record | None:
        """The result that has the worst scenario, or else the first."""
        results = [run["result"] for run in self.runs if _fails(run)]
        return max(results, key=lambda result: abs(Fraction(result.get(self.question.measure, 1)) - 1), default=None)

    @property
    def claim(self) -> str:
        result = self.worst or {"ratio": "1", "price": "1", "scenario": None}
        return _answer(self.question, result, self.is_proved)

    def row(self) -> list[str]:
        question, proved = self.question, sum(run["status"] == "proved" for run in self.runs)
        setting = str(question.agents), str(question.types), "chores" if question.chores else "goods"
        status = "refused" if all(run["status"] == "refused" for run in self.runs) else "bound"
        outcome = f"{proved} of {self.planned}", self.claim, "proved" if self.is_proved else status
        return [self.family, *setting, *outcome, _asked(question), str(sum(1 for run in self.runs if _fails(run)))]

    @property
    def title(self) -> str:
        """Short, to fit above its picture."""
        return (
            f"{self.family}, {_label(self.question)}: {self.claim.replace('at most ', '≤').replace('at least ', '≥')}"
        )


def _fails(run: Record) -> bool | None:
    """None if that is open."""
    return True if run["result"] and run["result"]["scenario"] else False if run["status"] == "proved" else None


def _answer(question: Question, result: Record, is_proved: bool) -> str:
    if question.key == question.measure:
        bound = "" if is_proved else "at least " if question.chores or question.price else "at most "
        return bound + str(result[question.key])
    fails, holds = ("not always", "always") if question.require else ("worse", "not worse")
    return fails if result["scenario"] else holds if is_proved else "open"


def _asked(question: Question) -> str:
    words = ["+".join(question.require) or question.measure]
    words += [f"worse than {question.worse_than}"] * (question.worse_than is not None)
    words += [f"{question.parts} parts"] * (question.parts != question.agents)
    return " ".join(words + [f"values to {question.values}"] * bool(question.values))


def _setting(question: Question) -> list[str]:
    types = [f"{question.types} types"] * (question.types < question.agents and not question.price)
    return [f"{question.agents} agents", *types, *{_asked(question)} - {"ratio"}]


def _label(question: Question) -> str:
    return ", ".join([*_setting(question), "chores" if question.chores else "goods"])


def _file_name(first: str, question: Question) -> str:
    words = " ".join([first, "chores" if question.chores else "goods", *_setting(question)])
    return re.sub(r"[^0-9A-Za-z]+", "-", words).strip("-")


def entries(records: Sequence[Record], planned: Mapping[str, int]) -> list[Entry]:
    """`planned` has the number of runs in each group. Goods come first, then few agents, then the spec's order."""
    groups: dict[str, list[Record]] = {}
    for run in records:
        groups.setdefault(run["varies"][0], []).append(run)
    found = [
        Entry(runs[0]["family"], question_of(runs[0]["settings"]), planned[name], runs) for name, runs in groups.items()
    ]
    return sorted(found, key=lambda entry: (entry.question.chores, entry.question.agents, entry.question.types))


def summary(atlas: Sequence[Entry]) -> Table:
    rows = [entry.row() for entry in atlas]
    if all(_asked(entry.question) == "ratio" for entry in atlas):
        return _COLUMNS, [row[:-2] for row in rows]
    return [*(name.replace("worst ratio", "answer") for name in _COLUMNS), "question", "failing"], rows


def write_files(folder: Path, atlas: Sequence[Entry]) -> tuple[dict[str, Table], list[Path]]:
    """Writes each graph's answers, and the worst and the minimal scenarios. Returns more tables, and what it wrote."""
    runs: dict[Question, dict[str, Record]] = {}
    answers: dict[str, dict[str, str]] = {}
    for _, question, _, finished in atlas:
        for run in finished:
            runs.setdefault(question, {})[graph := run["scenario"]] = run
            answer = _answer(question, run["result"], run["status"] == "proved") if run["result"] else run["status"]
            answers.setdefault(graph, {"graph": graph})[_label(question)] = answer
    write_table(folder / "graphs.csv", ["graph", *map(_label, runs)], answers.values())
    worst = [(_file_name(e.family, e.question), e.title, _scenario(e.worst)) for e in atlas if e.worst]
    minimal, rows = [], []
    for question, by_graph in runs.items():
        for number, (run, scenario) in enumerate(_minimal(by_graph.values()), 1):
            graph, label, name = run["scenario"], _label(question), _file_name("", question) + f"-{number}"
            minimal.append((name, f"{label}: {answers[graph][label]}", scenario))
            rows.append([label, graph, str(run["goods"]), str(run["edges"]), answers[graph][label], f"{name}.json"])
    tables = {
        "minimal": (("question", "graph", "goods", "edges", "answer", "scenario"), rows),
        "side-by-side": (
            ("first", "second", "fail both", "only the first", "only the second", "neither", "open"),
            [*_pairs(runs)],
        ),
    }
    files = [folder / "graphs.csv", *_gallery(folder / "worst", worst), *_gallery(folder / "minimal", minimal)]
    return {name: table for name, table in tables.items() if table[1]}, files


def _scenario(result: Record) -> Scenario:
    return scenario_json.read(result["scenario"]).build()


def _minimal(runs: Iterable[Record]) -> list[tuple[Record, Scenario]]:
    """The failing graphs from which no other failing one comes by deleting goods and edges."""
    found: list[tuple[Record, Scenario]] = []
    for run in sorted(filter(_fails, runs), key=lambda run: (run["goods"], run["edges"])):
        graph = numbered(scenario := _scenario(run["result"])).graph
        if not any(is_subgraph(numbered(smaller).graph, graph) for _, smaller in found):
            found.append((run, scenario))
    return found


def _pairs(runs: Mapping[Question, Mapping[str, Record]]) -> Iterator[list[str]]:
    """For each two questions, on the graphs that both were asked of."""
    for one, other in combinations(runs, 2):
        verdicts = Counter(
            (_fails(run), _fails(runs[other][graph])) for graph, run in runs[one].items() if graph in runs[other]
        )
        settled = [verdicts[first, second] for first in (True, False) for second in (True, False)]
        if verdicts:
            yield [_label(one), _label(other), *map(str, settled), str(verdicts.total() - sum(settled))]


def _gallery(folder: Path, named: Sequence[tuple[str, str, Scenario]]) -> list[Path]:
    """Each scenario as a file, and the first of them as a picture beside the folder. Each has a name and a title."""
    from mmsasp.lab.pictures.drawing import draw_gallery

    if not named:
        return []
    make_folder(folder)
    names = set[str]()
    for name, _, scenario in named:
        names.add(name := name if name not in names else f"{name}-{len(names)}")
        save(scenario, folder / f"{name}.json")
    pictures = [folder.with_suffix(suffix) for suffix in (".svg", ".pdf")]
    draw_gallery([(title, scenario) for _, title, scenario in named[:_MOST_DRAWN]], pictures)
    return [folder, *pictures]
