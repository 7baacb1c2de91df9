"""The cases of a spec: each scenario with each thing that is asked of it. An atlas's scenarios are bare graphs."""

from __future__ import annotations

import glob
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, product
from math import prod
from pathlib import Path
from typing import Any, NamedTuple

from mmsasp.core import limits
from mmsasp.core.errors import InputError, integer, located, quote, require_choice
from mmsasp.core.notions import OBJECTIVES, is_file, notions_of
from mmsasp.core.scenario import Scenario, numbered
from mmsasp.core.worst_case import Question
from mmsasp.formats import scenario_json
from mmsasp.formats.files import reading
from mmsasp.formats.graphs import bare
from mmsasp.formats.json_text import check_keys
from mmsasp.formats.loading import load
from mmsasp.lab.experiments.generators import generate
from mmsasp.lab.experiments.records import QUESTION_KEYS, WORST_CASE_KEYS
from mmsasp.lab.experiments.spec import Spec, listed

_READING = {
    "graph": str,
    "label": str,
    "decimal": str,
    "text_encoding": str,
    "format": str,
    "graph_format": str,
    "ends": str,
    "transpose": bool,
    "chores": bool,
    "undirected": bool,
}
_AXES = {"max_value": "bits"} | dict.fromkeys(("rows", "columns", "variables", "numbers"), "goods")
_LARGEST = {"trees": 19, "connected": 7}
"""There are 317,955 trees of 19 nodes, and networkx's atlas of graphs ends at 7."""


class Case(NamedTuple):
    """`text` is the scenario as a file. `settings` say what is asked, and `files` are the user's own for that.

    `varies` has the axes along which its table varies, so that a figure can leave the other tables out. In an atlas
    it has the row that the case counts for.
    """

    name: str
    scenario: Scenario
    text: str
    facts: dict[str, Any]
    varies: list[str]
    settings: dict[str, Any]
    files: Mapping[str, str] = {}


def cases(spec: Spec, most: int = limits.RUNS) -> Iterator[Case]:
    """In the order of the spec. A [[generate]] table that would make more than `most` is refused before it starts."""
    questions = list(_questions(spec))
    for case in chain(_files(spec), _generated(spec, most // len(questions)), _surveyed(spec)):
        for asked, files in questions:
            yield case._replace(name=_titled(case.name, asked), settings=case.settings | asked, files=files)


def _case(name: str, scenario: Scenario, varies: Iterable[str] = ()) -> Case:
    numbering = numbered(scenario)
    facts = {
        "goods": len(scenario.goods),
        "edges": numbering.graph.edge_count,
        "agents": len(scenario.agents),
        "types": len(numbering.types),
        "bits": max((weight.bit_length() for kind in numbering.types for weight in kind.weights), default=0),
    }
    return Case(name, scenario, scenario_json.write(scenario), facts, list(varies), {})


def _titled(name: str, settings: dict[str, Any]) -> str:
    return " ".join([name, *(f"{key}={item}" for key, item in settings.items())])


def _questions(spec: Spec) -> Iterator[tuple[dict[str, Any], dict[str, str]]]:
    """What is asked of each scenario, with the texts of the user's own files. If nothing is listed, there is one."""
    lists = {key: spec.lists[key] for key in QUESTION_KEYS if key in spec.lists}
    for picked in product(*lists.values()):
        asked = {key: item for key, item in zip(lists, picked) if item != ""}
        require_choice("objective", asked.get("maximize", "welfare"), OBJECTIVES)
        integer("parts", asked.get("parts", 1), 1)
        files, notions = {}, filter(is_file, notions_of(asked.get("require", "mms")))
        for name in [asked["rules"], *notions] if "rules" in asked else notions:
            with reading(spec.folder / name) as text:
                files[name] = text
        yield asked, files


def _files(spec: Spec) -> Iterator[Case]:
    """An entry is a pattern, a table with `path` and the options of `load`, or a Scenario."""
    for number, entry in enumerate(spec.lists.get("scenarios", ()), 1):
        if isinstance(entry, Scenario):
            yield _case(f"scenario {number}", entry)
            continue
        with located("scenarios"):
            options = dict(entry) if isinstance(entry, dict) else {"path": entry}
            check_keys(options, ("path",), (*_READING, "value", "agents"))
            for key, kind in (_READING | {"path": str}).items():
                if not isinstance(options.get(key, kind()), kind):
                    raise InputError(f"{key}: {quote(options[key])} is not of the right kind")
            options |= {k: listed(options, k, kind) for k, kind in (("value", str), ("agents", int)) if k in options}
            names = _matches(os.path.expanduser(options.pop("path")), spec.folder)
        paths = {"graph": spec.folder / options["graph"]} if "graph" in options else {}
        yield from (_case(_titled(name, options), load(spec.folder / name, **options | paths)) for name in names)


def _matches(pattern: str, folder: Path) -> list[str]:
    """A file's own name is no pattern, even if it has brackets."""
    names = [pattern] if (folder / pattern).is_file() else glob.glob(pattern, root_dir=folder, recursive=True)
    if not (files := sorted(name for name in names if (folder / name).is_file())):
        raise InputError(f"{quote(pattern)} matches no file in {folder}")
    return files


def _generated(spec: Spec, most: int) -> Iterator[Case]:
    for number, table in enumerate(spec.lists.get("generate", ()), 1):
        with located(f"[[generate]] table {number}"):
            if "family" not in table:
                raise InputError("the key 'family' is missing")
            seed_key = "seeds" if "seeds" in table else "seed"
            families, seeds = listed(table, "family", str), listed(table, seed_key, int, 0)
            lists = {key: listed(table, key, object) for key in table if key not in ("family", seed_key)}
            count = prod(map(len, (families, seeds, *lists.values())))
            limits.at_most(count, most, "scenarios for these configurations")
            varies = [_AXES.get(key, key) for key, items in lists.items() if len(items) > 1]
            for family, *picked, seed in product(families, *lists.values(), seeds):
                parameters = dict(zip(lists, picked))
                name = _titled(family, parameters | {"seed": seed})
                yield _case(name, generate(family, seed=seed, **parameters), varies)


def _surveyed(spec: Spec) -> Iterator[Case]:
    for number, table in enumerate(spec.lists.get("worst_case", ()), 1):
        with located(f"[[worst_case]] table {number}"):
            check_keys(table, ("graphs", "agents"), ("types", "chores", *WORST_CASE_KEYS))
            questions, entries = list(_worst_case_settings(table)), listed(table, "graphs", str)
            for family, name, shape in chain.from_iterable(_graphs(entry, spec.folder) for entry in entries):
                shape.description = ""  # it would put the file's path into the run's key
                case = _case(name, shape)
                for settings in questions:
                    facts = case.facts | {"family": family, "agents": settings["agents"], "types": settings["types"]}
                    yield case._replace(facts=facts, varies=[_titled(family, settings)], settings=settings)


def _worst_case_settings(table: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Each way to pick from the table's lists. What has its default is left out, but for the types."""
    kinds = {"agents": int, "types": int, "chores": bool, "price": bool, "require": str, "parts": int}
    lists = {key: listed(table, key, kinds.get(key, object)) for key in table if key != "graphs"}
    for picked in product(*lists.values()):
        given = {key: item for key, item in zip(lists, picked) if item is not False and item != ""}
        question = Question.of(**given)
        yield {"agents": question.agents, "types": question.types} | {
            key: given[key] for key in ("chores", *WORST_CASE_KEYS) if key in given
        }


def _graphs(entry: str, folder: Path) -> Iterator[tuple[str, str, Scenario]]:
    """The family, the name and the graph of each run that an entry stands for. Each size is a family of its own."""
    if (folder / entry).is_file() or ":" not in entry:
        yield from ((entry, f"{entry} {code}".strip(), shape) for code, shape in bare.bare_graphs(folder / entry))
        return
    kind, _, size = entry.partition(":")
    require_choice("family of graphs", kind, (*bare.NAMED, *_LARGEST))
    sizes: list[Any] = [size]
    if span := re.fullmatch("([0-9]{1,3})-([0-9]{1,3})", size):
        sizes = list(range(int(span[1]), int(span[2]) + 1))
        if not sizes:
            raise InputError(f"{quote(entry)}: the sizes must rise")
    for size in sizes:
        family = f"{kind}:{size}"
        if kind in _LARGEST:
            with located(quote(family)):
                members = _all_of(kind, str(size))
            yield from ((family, f"{family} {_graph6(graph)}", bare.bare_graph(graph)) for graph in members)
        else:
            yield family, family, bare.bare_graph(family)


def _all_of(kind: str, size: str) -> Iterable[Any]:
    """One graph from each class of isomorphic ones."""
    import networkx as nx

    if size not in map(str, range(1, _LARGEST[kind] + 1)):
        raise InputError(f"give a size from 1 to {_LARGEST[kind]}; for more, list a graph6 file from nauty")
    if kind == "trees" and int(size) > 3:
        trees: Iterable[Any] = nx.nonisomorphic_trees(int(size))
        return trees
    fits = nx.is_tree if kind == "trees" else nx.is_connected
    return [graph for graph in nx.graph_atlas_g() if len(graph) == int(size) and fits(graph)]


def _graph6(graph: Any) -> str:
    import networkx as nx

    return str(nx.to_graph6_bytes(graph, header=False).decode().strip())
