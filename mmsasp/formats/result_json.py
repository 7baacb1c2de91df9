"""The result file, and the trace."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable
from dataclasses import asdict
from fractions import Fraction
from typing import Any, get_args

from mmsasp.core import exact, limits
from mmsasp.core.errors import InputError, integer, located, quote, require_choice
from mmsasp.core.notions import NOTIONS, OBJECTIVES
from mmsasp.core.numbering import Good, spelt_as
from mmsasp.core.result import PHASES, Allocation, Call, OracleCalls, Result, Status, each_partition
from mmsasp.core.scenario import Scenario
from mmsasp.formats import json_text, worst_case_json
from mmsasp.formats.files import Source, reading
from mmsasp.formats.json_text import check_format, check_keys, dump, expect, fraction, good_name, label

_REQUIRED = ("status", "mms", "bounds", "partitions", "allocation")
_OPTIONAL = (
    *("format", "oracle_calls", "oracle_bound", "values", "best_ratio", "ratio_allocation"),
    *("oracle", "strategy", "methods", "allocation_methods", "reason", "seconds"),
    *("require", "best_allocation", "guarantee", "maximize", "parts", "rules", "oracle_depth", "notion_files"),
)


def to_data(result: Result) -> dict[str, Any]:
    asked: dict[str, Any] = {"require": list(result.require) or None, "maximize": result.maximize}
    asked |= {"parts": result.parts, "rules": result.rules, "notion_files": result.notion_files or None}
    asked = {key: item for key, item in asked.items() if item is not None}
    is_first_format = not asked and result.best_allocation is None and result.bounds
    data: dict[str, Any] = {
        "format": 1 if is_first_format else 3 if result.notion_files else 2,
        "status": result.status,
        "mms": {key: None if share is None else exact.show(share) for key, share in result.mms.items()},
        "bounds": {key: list(map(exact.show, ends)) for key, ends in result.bounds.items()},
        "partitions": each_partition(result, lambda bundles: [bundle and _labels(bundle) for bundle in bundles]),
        "allocation": allocation_data(result.allocation),
        "values": {agent: exact.show(value) for agent, value in result.values.items()},
        "oracle_calls": calls_data(result, result.oracle_calls),
        "oracle_bound": result.oracle_bound,
    }
    if result.oracle_depth is not None:
        data["oracle_depth"] = calls_data(result, result.oracle_depth)
    if result.ratio_asked:
        data["best_ratio"] = None if result.best_ratio is None else exact.show(result.best_ratio)
        data["ratio_allocation"] = allocation_data(result.ratio_allocation)
    data |= asked
    if result.best_allocation is not None:
        data["best_allocation"] = allocation_data(result.best_allocation)
        data["guarantee"] = None if result.guarantee is None else exact.show(result.guarantee)
    if result.reason:
        data["reason"] = result.reason
    return data | {
        "oracle": result.oracle,
        "strategy": result.strategy,
        "methods": result.methods,
        "allocation_methods": result.allocation_methods,
        "seconds": round(result.seconds, 4),
    }


def check_size(bundles: int) -> None:
    limits.at_most(bundles, limits.RESULT_BUNDLES, "bundles in the partitions of a result file (agents times parts)")


def write(result: Result) -> str:
    check_size(sum(map(len, result.partitions.values())))
    return dump(to_data(result))


def allocation_data(allocation: Allocation | None) -> dict[str, list[str | int]] | None:
    return None if allocation is None else {agent: _labels(bundle) for agent, bundle in allocation.items()}


def _labels(bundle: list[Good]) -> list[Any]:
    return bundle if set(map(type, bundle)) <= {str, int} else list(map(label, bundle))


def calls_data(result: Result, counts: OracleCalls) -> dict[str, int]:
    asked = {"best_ratio": result.ratio_asked, "pareto": "pareto" in result.require, "objective": result.maximize}
    calls = {phase: count for phase, count in asdict(counts).items() if asked.get(phase, True)}
    return calls | {"total": counts.total}


def write_trace(calls: Iterable[Call]) -> str:
    """JSON Lines, a line per call."""
    lines = []
    for index, call in enumerate(calls, 1):
        line = {
            "format": 2 if call.demands or call.phase in ("pareto", "objective") else 1,
            "call": index,
            "phase": call.phase,
            "type": call.type,
            "thresholds": {key: exact.show(threshold) for key, threshold in call.thresholds.items()},
            "restriction": [[label(good), agents] for good, agents in call.restriction],
            "answer": call.answer,
            "backend": call.backend,
            "size": dict(call.size),
            "rounds": call.rounds,
            "conflicts": call.conflicts,
            "seconds": round(call.seconds, 6),
        }
        line |= {key: text for key, text in (("note", call.note), ("demands", call.demands)) if text}
        lines.append(json.dumps(line, ensure_ascii=False) + "\n")
    return "".join(lines)


def load_result(source: Source, scenario: Scenario | None = None) -> Any:
    """Read a result that `mmsasp solve --json`, `worst-case --json` or `save` wrote. Only `verify` checks it.

    A file holds goods such as tuples as their text, and names in either Unicode form. Give the `scenario` to get its
    own goods and names back.
    """
    with reading(source) as text:
        data = expect(json_text.parse(text), dict, "the result")
        return worst_case_json.read(data) if worst_case_json.is_worst_case(data) else read(data, scenario)


def read(data: dict[str, Any], scenario: Scenario | None) -> Result:
    own = {label(good): good for good in scenario.goods} if scenario else {}
    agents = {*scenario.agents, *scenario.counts} if scenario else set()

    def bundle(item: Any, place: str) -> list[Good]:
        return [own.get(spelt_as(good_name(good, place), own), good) for good in expect(item, list, place)]

    def by_agent(part: str, read: Callable[[Any, str], Any]) -> dict[str, Any]:
        entries = expect(data.get(part, {}), dict, part)
        found = {spelt_as(key, agents): read(item, f"{part}: {quote(key)}") for key, item in entries.items()}
        if len(found) < len(entries):
            raise InputError(f"{part}: an agent is repeated, with her accents in another Unicode form")
        return found

    def allocation(part: str) -> Allocation | None:
        return None if data.get(part) is None else by_agent(part, bundle)

    check_format(data, 3)
    check_keys(data, _REQUIRED, _OPTIONAL)
    require_choice("status", data["status"], get_args(Status))
    files = expect(data.get("notion_files", {}), dict, "notion_files")
    for notion in (require := _words(data.get("require", []), "require")):
        require_choice("notion", notion, (*NOTIONS, *files))
    if data.get("maximize") is not None:
        require_choice("objective", data["maximize"], OBJECTIVES)
    if data.get("parts") is not None:
        limits.at_most(integer("parts", data["parts"], 1), limits.AGENTS, "parts")
    return Result(
        maximize=data.get("maximize"),
        parts=data.get("parts"),
        rules=None if data.get("rules") is None else expect(data["rules"], str, "rules"),
        status=data["status"],
        mms=by_agent("mms", _value_or_null),
        bounds=by_agent("bounds", _ends),
        partitions=by_agent("partitions", lambda item, at: [bundle(goods, at) for goods in expect(item, list, at)]),
        allocation=allocation("allocation"),
        oracle_calls=_calls(data.get("oracle_calls", {}), "oracle_calls"),
        oracle_depth=_calls(data["oracle_depth"], "oracle_depth") if "oracle_depth" in data else None,
        oracle_bound=expect(data.get("oracle_bound", 0), int, "oracle_bound"),
        values=by_agent("values", fraction),
        ratio_asked="best_ratio" in data,
        best_ratio=_value_or_null(data.get("best_ratio"), "best_ratio"),
        ratio_allocation=allocation("ratio_allocation"),
        oracle=expect(data.get("oracle", ""), str, "oracle"),
        strategy=expect(data.get("strategy", ""), str, "strategy"),
        methods=by_agent("methods", _words),
        allocation_methods=_words(data.get("allocation_methods", []), "allocation_methods"),
        reason=expect(data.get("reason", ""), str, "reason"),
        seconds=float(min(abs(fraction(data.get("seconds", 0), "seconds")), Fraction(10**9))),
        require=tuple(require),
        notion_files={path: expect(item, str, f"notion_files: {quote(path)}") for path, item in files.items()},
        best_allocation=allocation("best_allocation"),
        guarantee=_value_or_null(data.get("guarantee"), "guarantee"),
    )


def _value_or_null(item: Any, place: str) -> Fraction | None:
    return None if item is None else fraction(item, place)


def _ends(item: Any, place: str) -> tuple[Fraction, Fraction]:
    if len(expect(item, list, place)) != 2:
        raise InputError(f"{place}: expected a lower and an upper bound")
    return fraction(item[0], place), fraction(item[1], place)


def _words(item: Any, place: str) -> list[str]:
    return [expect(word, str, place) for word in expect(item, list, place)]


def _calls(item: Any, key: str) -> OracleCalls:
    data = expect(item, dict, key)
    with located(key):
        check_keys(data, (), (*PHASES, "total"))
        return OracleCalls(*(expect(data.get(phase, 0), int, phase) for phase in PHASES))
