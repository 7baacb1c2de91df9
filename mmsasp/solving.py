"""`solve`, `shares` and `allocate`: run a strategy against an oracle, and return a checked result."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from random import Random
from typing import Any, TypedDict, Unpack

from mmsasp.checking.results import check_result
from mmsasp.model.choices import ORACLES, SOLVERS, Choices, language_of
from mmsasp.model.errors import InputError, LimitReached, integer, quote, require_choice
from mmsasp.model.query import Oracle
from mmsasp.model.result import NOTIONS, Interrupted, Result
from mmsasp.model.scenario import Scenario, numbered
from mmsasp.model.verdict import GaveUp
from mmsasp.oracles.counter import CountingOracle
from mmsasp.oracles.portfolio import Portfolio, Setup, objection
from mmsasp.runtime import tuning
from mmsasp.runtime.deadline import Deadline
from mmsasp.runtime.host import available_cores, require_posix
from mmsasp.strategies import fast, guarantee, optp, paper, ratio
from mmsasp.strategies.outcome import to_result
from mmsasp.strategies.state import State

STRATEGIES = {"fast": fast, "paper": paper, "optp": optp}


class Options(TypedDict, total=False):
    oracle: str | Oracle
    strategy: str
    time_limit: float | None
    jobs: int | None
    seed: int
    choices: Choices | None
    decomposition: Any
    save_calls: str | os.PathLike[str] | None


def solve(scenario: Scenario, *, best_ratio: bool = False, **options: Unpack[Options]) -> Result:
    """Every agent's maximin share, and a maximin share allocation or a proof that there is none.

    - `oracle`: "auto" (the default), "asp", "sat", one exact method ("treewidth", "cover", "peel", "tree" or
      "cycle"), or your own object that follows `Oracle`.
    - `strategy`: "fast" (the default), "paper" or "optp".
    - `best_ratio`: also find the best ratio of value to share that all agents can have at once.
    - `time_limit`: in seconds. Past it the status is "unknown", with the best bounds so far.
    - `jobs`: how many cores to use, by default all. With 1, one `seed` gives one result.
    - `choices`: how to encode the questions; see `Choices`.
    - `decomposition`: for the treewidth oracle, a PACE .td file's path, or a networkx tree whose nodes are bags.
    - `save_calls`: a folder that gets each oracle call as a file: CNF for the sat oracle, and otherwise ASP.

    Raises InputError for bad arguments, and Interrupted, which holds a result, on Ctrl-C.
    """
    return run(scenario, "ratio" if best_ratio else "allocation", **options)


def shares(scenario: Scenario, **options: Unpack[Options]) -> Result:
    """The shares and their partitions only. It takes the options of `solve`."""
    return run(scenario, "shares", **options)


def allocate(scenario: Scenario, *, require: str | Sequence[str] = "mms", **options: Unpack[Options]) -> Result:
    """An allocation that is proved to meet each notion in `require`, or a proof that there is none.

    It stops as soon as it has one. A bundle that meets an upper bound on a share meets the share, so the status can
    be "found" while `mms` holds None. It takes the options of `solve`.
    """
    check_notions(require)
    return run(scenario, "fair", **options)


def check_notions(require: str | Sequence[str]) -> None:
    for notion in (require.split(",") if isinstance(require, str) else require) or [""]:
        require_choice("notion", notion.strip() if isinstance(notion, str) else notion, NOTIONS)


def run(
    scenario: Scenario,
    goal: str,
    watch: Callable[[State], None] | None = None,
    *,
    oracle: str | Oracle = "auto",
    strategy: str = "fast",
    time_limit: float | None = None,
    jobs: int | None = None,
    seed: int = 0,
    choices: Choices | None = None,
    decomposition: Any = None,
    save_calls: str | os.PathLike[str] | None = None,
) -> Result:
    """Work towards `goal`: "shares", "allocation", "ratio" or "fair". `watch` is called often, with the state."""
    deadline, choices = Deadline(time_limit), choices or Choices()
    require_posix()
    _check_goal(scenario, goal)
    seed, jobs = integer("the seed", seed), available_cores() if jobs is None else integer("jobs", jobs, 1)
    oracle = pick_oracle(oracle, strategy, choices, decomposition is not None)

    def check() -> None:
        deadline.check()
        if watch:
            watch(state)

    save = None
    if save_calls is not None:
        from mmsasp.oracles.archive import Archive

        save = Archive(save_calls, "sat" if oracle == "sat" else "asp", choices, check).save
    asked: Oracle | Portfolio
    if isinstance(oracle, str):
        if oracle in SOLVERS and strategy != "fast":
            import_module(f"mmsasp.oracles.{oracle}")  # once here, rather than once in each run's worker
        setup = Setup(choices, jobs, seed, _order(scenario, decomposition), strategy == "fast")
        asked = Portfolio(oracle, setup, check)
        culprit = " ".join(choices.solver_command or ()) or os.fspath(choices.encoding or "")
    else:
        asked, culprit = oracle, f"the oracle {type(oracle).__name__}"
    numbering = numbered(scenario)
    weights = tuple(valuation.weights for valuation in numbering.types)
    counter = CountingOracle(asked, check, culprit or None, save)
    state = State(numbering.graph, weights, numbering.agent_types(), scenario.chores, counter, Random(seed))
    if isinstance(oracle, str):
        _check_method(oracle, state, goal)
    stop, interrupted = None, False
    deadline.reserve(tuning.FINISHING_SECONDS_PER_VALUE * numbering.graph.size * (len(weights) + 1))
    try:
        with deadline.enforced():
            _pursue(state, strategy, goal)
    except LimitReached as limit:
        stop = GaveUp(str(limit) or "the oracle gave up")
    except MemoryError:
        stop = GaveUp("memory ran out")
    except KeyboardInterrupt:
        stop, interrupted = GaveUp("interrupted"), True
    finally:
        if isinstance(asked, Portfolio):
            asked.close()
    if stop is not None and goal != "shares":
        guarantee.settle_for_the_best(state, Deadline(tuning.LAST_ALLOCATION_SECONDS))
        if goal == "fair" and not interrupted and guarantee.is_met(state):
            stop = None
    bound = STRATEGIES[strategy].bound(state, goal != "shares") + state.extra_calls
    result = to_result(scenario, state, goal, strategy, bound, stop, deadline.elapsed)
    check_result(scenario, result)
    if interrupted:
        raise Interrupted(result)
    return result


def pick_oracle(oracle: str | Oracle, strategy: str, choices: Choices, decomposed: bool = False) -> str | Oracle:
    """The oracle to use. `auto` follows a choice that belongs to one oracle; settings that clash are refused."""
    require_choice("strategy", strategy, STRATEGIES)
    if not isinstance(oracle, str):
        for needed in ["ask", *(["ask_sum"] if strategy == "optp" else [])]:
            if not callable(getattr(oracle, needed, None)):
                raise InputError(f"the oracle {quote(oracle)} needs a method `{needed}`")
        return oracle
    require_choice("oracle", oracle, ORACLES)
    language = language_of(choices)
    if language and decomposed:
        raise InputError("a decomposition is for the treewidth oracle, which takes no encoding choices")
    implied = "treewidth" if decomposed else language
    if implied and oracle not in ("auto", implied):
        what = "a decomposition is" if decomposed else "these encoding choices are"
        raise InputError(f"{what} for the {implied} oracle, not for {oracle}")
    oracle = implied or oracle
    if choices.solver_command is not None:
        from mmsasp.oracles.outside import require_program

        if oracle not in SOLVERS:
            raise InputError("a solver command needs --oracle asp or --oracle sat, to say which language it reads")
        require_program(choices.solver_command)
    if choices.formulation != "assign" and oracle not in SOLVERS:
        if oracle != "auto":
            raise InputError(f"a formulation is for the asp and sat oracles, not for {oracle}")
        oracle = "asp"
    if strategy == "optp" and (oracle not in ("auto", *SOLVERS) or choices.encoding is not None):
        raise InputError("the optp strategy asks about sums of shares, which only the built-in asp and sat answer")
    if choices.sums == "native":
        raise InputError("native sums are for OPB files; a SAT solver needs watchdog, bdd, totalizer or adder")
    if choices.encoding is not None and not os.path.isfile(choices.encoding):
        raise InputError(f"{os.fspath(choices.encoding)}: no such file")
    if choices.clingo_options:
        from mmsasp.oracles.asp import clingo_options

        clingo_options(choices)  # refuses a bad option now, whether or not a call is ever made
    if choices.sat_solver:
        from mmsasp.oracles.sat import require_solver

        require_solver(choices.sat_solver)
    return oracle


def _pursue(state: State, strategy: str, goal: str) -> None:
    if (goal, strategy) == ("fair", "fast"):
        fast.fair_allocation(state)
        return
    STRATEGIES[strategy].shares(state)
    if goal != "shares":
        STRATEGIES[strategy].allocation(state)
    if goal == "ratio":
        ask = partial(fast.meet, state, ratio.PHASE) if strategy == "fast" else partial(state.oracle.ask, ratio.PHASE)
        ratio.best_ratio(state, ask)


def _check_goal(scenario: Scenario, goal: str) -> None:
    if not isinstance(scenario, Scenario):
        raise InputError(f"expected a Scenario, not {quote(scenario)}; mmsasp.load reads one from a file")
    if goal == "ratio" and numbered(scenario).has_mixed_signs():
        raise InputError("the best ratio is not defined for values of mixed sign")


def _check_method(oracle: str, state: State, goal: str) -> None:
    """Refuse a method that will not take this scenario's questions."""
    queries = [state.share_query(kind, 1) for kind in range(len(state.weights))]
    for query in queries if goal == "shares" else [*queries, state.allocation_query()]:
        if reason := objection(oracle, query):
            raise InputError(f"the {oracle} oracle does not apply: {reason}")


def _order(scenario: Scenario, decomposition: Any) -> list[int] | None:
    if decomposition is None:
        return None
    from mmsasp.formats.decomposition import elimination_order

    return elimination_order(scenario, decomposition)
