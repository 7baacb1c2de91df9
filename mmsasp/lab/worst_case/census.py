"""One question on many graphs, in worker processes that stay alive from one graph to the next."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Any, NamedTuple

from mmsasp.core.deadline import Deadline
from mmsasp.core.errors import InputError, LimitReached
from mmsasp.core.processes import Channel, Child
from mmsasp.core.worst_case import Question, WorstCase
from mmsasp.formats import scenario_json, worst_case_json
from mmsasp.formats.json_text import parse

if TYPE_CHECKING:
    from mmsasp.lab.worst_case.search import Folders

_idle: SimpleQueue[Child] = SimpleQueue()


class Order(NamedTuple):
    """`graph` is the text of a scenario file."""

    graph: str
    question: Question
    time_limit: float | None
    folders: Folders


class Reply(NamedTuple):
    """`result` is the data of a result file. It gives the reason if the question `is_refused`."""

    result: dict[str, Any]
    is_refused: bool = False


def answer(order: Order, check: Callable[[int], None]) -> Reply:
    """By an idle worker, or a new one. `check` often gets its process number, and may raise LimitReached to end it."""
    worker = None
    try:
        with suppress(Empty):
            worker = _idle.get_nowait()
        worker = worker or Child(_serve, "mmsasp.lab.worst_case.search", lambda: None)
        pid = worker.pid
        reply: Reply = worker.ask(order, lambda: check(pid))
        check(pid)
        _idle.put(worker)
        return reply
    except (EOFError, LimitReached) as error:
        if worker:
            worker.end()
        return _unanswered(order.question, str(error) or "its worker died, perhaps for lack of memory")


def dismiss() -> None:
    """End the idle workers."""
    with suppress(Empty):
        while True:
            _idle.get_nowait().end()


def _serve(channel: Channel) -> None:
    from mmsasp.lab.worst_case.search import search

    while True:
        graph, question, time_limit, folders = channel.receive()
        shape = scenario_json.read(parse(graph)).build()
        try:
            outcome = search(shape, question, Deadline(time_limit), 1, folders, lambda *_: None)
            channel.send(Reply(worst_case_json.to_data(outcome)))
        except (InputError, LimitReached) as error:
            channel.send(_unanswered(question, str(error))._replace(is_refused=isinstance(error, InputError)))


def _unanswered(question: Question, reason: str) -> Reply:
    return Reply(worst_case_json.to_data(WorstCase.of(question, None, None, reason)))
