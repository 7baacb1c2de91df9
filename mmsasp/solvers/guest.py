"""A user's own oracle, behind the same front as a built-in one."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from math import inf
from numbers import Integral
from typing import Any

from mmsasp.core import parts
from mmsasp.core.errors import InputError, LimitReached, quote
from mmsasp.core.method import Exact, Method, Reply
from mmsasp.core.processes import Channel, Child, cause_of_death
from mmsasp.core.query import Answer, Query, SumQuery, is_plain
from mmsasp.core.verdict import Affirmed, Found, GaveUp, Refuted


class _Anything(Exact):
    is_solver = True


class Guest:
    """An object is asked in this process, so its owner can look into it.

    One that is named as FILE.py:NAME lives in a process of its own, which ends in time whatever library it calls.
    """

    kind: type[Exact] = _Anything

    def __init__(self, given: Any, oracle: Any, needs_sums: bool, check: Callable[[], None]) -> None:
        self.name = parts.name_of(oracle if hasattr(oracle, "name") else given)
        self.culprit: str | None = f"the oracle {parts.name_of(given)}"
        for needed in ["ask", *["ask_sum"] * needs_sums]:
            if not callable(getattr(oracle, needed, None)):
                raise InputError(f"{self.culprit} needs a method `{needed}`")
        self._given, self._oracle, self._check = given, oracle, check
        self._child: Child | None = None

    def objection(self, query: Query) -> str | None:
        if not is_plain(query) or not hasattr(self._oracle, "objection"):
            return self.kind.objection(query)
        with parts.blaming(str(self.culprit)):
            reason = self._oracle.objection(query)
        return str(reason) if reason else None

    def is_polynomial(self, query: Query) -> bool:
        return False

    def reply(self, query: Query | SumQuery, rival: Method | None = None, patience: float = inf) -> Reply:
        if isinstance(query, Query) and (reason := self.objection(query)):
            return GaveUp(f"{self.culprit} does not apply: {reason}", backend=self.name)
        if parts.is_reference(self._given):
            return self._from_child(query)
        with parts.blaming(str(self.culprit), as_it_is=True):
            return _verdict(self._oracle, self.name, query)

    def close(self) -> None:
        if self._child is not None:
            self._child.end()

    def _from_child(self, query: Query | SumQuery) -> Reply:
        self._child = child = self._child or Child(partial(_serve, self._given, self.name), __name__, self._check)
        try:
            reply: Reply | InputError = child.ask(query, self._check)
        except LimitReached as limit:
            raise LimitReached(f"{limit} in {self.culprit}") from None
        except EOFError:
            self._child = None
            return GaveUp(f"{self.culprit} {cause_of_death(child.end())}", backend=self.name)
        if isinstance(reply, InputError):
            raise reply
        return reply


def _serve(reference: str, name: str, channel: Channel) -> None:
    oracle = None
    while True:
        query = channel.receive()
        try:
            oracle = parts.find("oracle", reference) if oracle is None else oracle
            with parts.blaming(f"the oracle {reference}"):
                reply: Reply | InputError = _verdict(oracle, name, query)
        except InputError as error:
            reply = error
        except LimitReached as limit:
            reply = GaveUp(str(limit), backend=name)
        channel.send(reply)


def _verdict(oracle: Any, name: str, query: Query | SumQuery) -> Reply:
    answer = oracle.ask(query) if isinstance(query, Query) else oracle.ask_sum(query)
    if not isinstance(answer, Answer) or not isinstance(answer.possible, bool | None):
        raise InputError(f"it must return an Answer whose `possible` is True, False or None, not {quote(answer)}")
    effort: dict[str, Any] = {"size": dict(answer.size), "rounds": answer.rounds, "conflicts": answer.conflicts}
    effort |= {"backend": answer.backend or name, "note": answer.reason}
    if answer.possible is None:
        return GaveUp(answer.reason, **effort)
    if answer.possible is False:
        return Refuted("the user's oracle says so", **effort)
    if answer.bundles is None:
        return Affirmed(**effort)
    try:
        bundles = [list(bundle) for bundle in answer.bundles]
    except TypeError:
        bundles = None
    if bundles is None or not all(isinstance(good, Integral) for bundle in bundles for good in bundle):
        raise InputError(f"its `bundles` must be lists of goods' numbers, not {quote(answer.bundles)}")
    return Found([list(map(int, bundle)) for bundle in bundles], **effort)
