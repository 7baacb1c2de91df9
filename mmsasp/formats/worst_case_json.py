"""The result file of a worst case."""

from __future__ import annotations

from dataclasses import asdict, fields, replace
from fractions import Fraction
from typing import Any

from mmsasp.core import exact
from mmsasp.core.errors import located
from mmsasp.core.worst_case import Question, WorstCase
from mmsasp.formats import scenario_json
from mmsasp.formats.json_text import check_format, check_keys, dump, expect, fraction


def is_worst_case(data: dict[str, Any]) -> bool:
    return not data.keys().isdisjoint(("proved", "question")) and "status" not in data


def write(outcome: WorstCase) -> str:
    return dump(to_data(outcome))


def to_data(outcome: WorstCase) -> dict[str, Any]:
    """Format 1 has the ratio of ordinary shares over real values, and format 2 any other answer."""
    question = outcome.question
    is_plain = (question.key, question.parts, question.values) == ("ratio", question.agents, None)
    answer = getattr(outcome, question.key)
    data = {"format": 1 if is_plain else 2, question.key: _plain(answer), "proved": outcome.proved}
    data["scenario"] = outcome.scenario and scenario_json.to_data(outcome.scenario)
    asked = question_data(question) if question.agents else None
    more = {"question": asked, "graph": outcome.graph, "certified": outcome.certified, "reason": outcome.reason or None}
    return data | {key: item for key, item in more.items() if item is not None} | {"seconds": round(outcome.seconds, 4)}


def question_data(question: Question) -> dict[str, Any]:
    return {name: _plain(item) for name, item in asdict(question).items()}


def _plain(item: Any) -> Any:
    if isinstance(item, tuple):
        return list(item) or None
    return exact.show(item) if isinstance(item, Fraction) else item


def read(data: dict[str, Any]) -> WorstCase:
    """A file with no `question` takes it from its scenario. If it has neither, the number of agents is 0."""
    check_format(data, 2)
    with located("scenario"):
        scenario = (
            None if data.get("scenario") is None else scenario_json.read(expect(data["scenario"], dict, "it")).build()
        )
    implied = scenario and {"agents": len(scenario.agents), "types": len(scenario.counts), "chores": scenario.chores}
    asked = expect(data.get("question", implied or {"agents": 1}), dict, "question")
    with located("question"):
        check_keys(asked, ("agents",), [field.name for field in fields(Question)])
        for name in asked.keys() & {"chores", "price"}:
            expect(asked[name], bool, name)
        question = Question.of(**asked)
    if not (implied or "question" in data):
        question = replace(question, agents=0, types=0, parts=0)
    check_keys(
        data, (question.key, "proved", "scenario"), ("format", "question", "certified", "reason", "seconds", "graph")
    )
    answer = data[question.key]
    if question.key == question.measure:
        answer = fraction(answer, question.key)
    elif answer is not None:
        expect(answer, bool, question.key)
    return WorstCase(
        question,
        expect(data["proved"], bool, "proved"),
        scenario,
        certified=expect(data["certified"], bool, "certified") if "certified" in data else None,
        graph=expect(data["graph"], str, "graph") if "graph" in data else None,
        reason=expect(data.get("reason", ""), str, "reason"),
        seconds=float(min(abs(fraction(data.get("seconds", 0), "seconds")), Fraction(10**9))),
        **{question.key: answer},
    )
