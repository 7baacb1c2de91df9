"""The commands that make and show scenarios: `mmsasp generate`, `reduce`, `convert` and `draw`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import Any

from mmsasp import cli
from mmsasp.cli import options as shared
from mmsasp.core.deadline import Deadline
from mmsasp.core.errors import InputError
from mmsasp.formats.files import check_target, write_whole
from mmsasp.formats.json_text import dump
from mmsasp.formats.loading import save
from mmsasp.formats.result_json import calls_data, load_result
from mmsasp.lab.experiments.generators import FAMILIES, PARAMETERS, WORDS, generate
from mmsasp.lab.reductions import reduce_lexsat, reduce_maximal_model, reduce_partition


def add_generate(parser: ArgumentParser) -> None:
    parser.add_argument("family", metavar="FAMILY", choices=FAMILIES, help=f"what to make: {', '.join(FAMILIES)}")
    values = parser.add_argument_group("the agents' values", "Agents of one type have equal values.")
    shape = parser.add_argument_group("for some families only", "Given only --rows or --columns, a grid is square.")
    groups = dict.fromkeys(FAMILIES["path"], values) | dict.fromkeys(("goods", "agents"), parser)
    for name, meaning in PARAMETERS.items():
        kind: dict[str, Any] = {"choices": WORDS[name]} if name in WORDS else {"type": int, "metavar": "N"}
        groups.get(name, shape).add_argument(f"--{name.replace('_', '-')}", help=meaning, **kind)
    parser.add_argument("--seed", metavar="N", type=int, default=0, help="the seed of all random choices (default 0)")
    shared.add_output(parser, "SCENARIO")
    parser.set_defaults(run=_generate)


def _generate(options: Namespace) -> int:
    parameters = {name: getattr(options, name) for name in PARAMETERS if getattr(options, name) is not None}
    save(generate(options.family, seed=options.seed, **parameters), options.output)
    return cli.ANSWERED


def add_reduce(parser: ArgumentParser) -> None:
    problems = parser.add_subparsers(metavar="PROBLEM", required=True, help="their Theorems 3 to 5; each has a --help")
    lexsat = problems.add_parser("lexsat", help="pose the search for a lexicographically greatest model as a scenario")
    lexsat.set_defaults(key="assignment", build=lambda options: reduce_lexsat(options.file))
    most = problems.add_parser("maximal-model", help="pose the search for a model with most --vars true as a scenario")
    most.add_argument("--vars", metavar="1,2,5", type=shared.integers, required=True, help="the variables that count")
    most.set_defaults(key="assignment", build=lambda options: reduce_maximal_model(options.file, options.vars))
    for problem in (lexsat, most):
        problem.add_argument("file", metavar="FILE.cnf", help="a CNF formula in DIMACS format")
    partition = problems.add_parser("partition", help="pose the split of numbers into two equal sums as a scenario")
    partition.add_argument("numbers", metavar="NUMBER", nargs="+", help="the numbers to split")
    partition.set_defaults(key="parts", file=None, build=lambda options: reduce_partition(options.numbers))
    for problem in (lexsat, most, partition):
        shared.add_output(problem, "SCENARIO")
        problem.add_argument("--solve", action="store_true", help="solve the scenario, and print the problem's answer")
        shared.add_solving(problem)
        problem.set_defaults(run=_reduce)


def _reduce(options: Namespace) -> int:
    deadline = Deadline(options.time_limit)
    for target in (options.output, options.trace):
        check_target(target, options.file)
    if (options.trace or options.json) and not options.solve:
        raise InputError("--trace and --json need --solve")
    reduction = options.build(options)
    if options.output != "-" or not options.solve:
        save(reduction.scenario, options.output)
    if not options.solve:
        return cli.ANSWERED
    from mmsasp.cli.solving import solve_watched, write_trace

    result, status = solve_watched(reduction.scenario, "allocation", options, deadline)
    write_trace(result, options)
    data: dict[str, Any] = {"format": 1, "status": "unknown", "reason": result.reason}
    text = f"Unknown: {result.reason}."
    if result.status != "unknown":  # otherwise the key is left out, since null would mean that there is no solution
        answer = reduction.answer(result)
        data = {"format": 1, "status": "none" if answer is None else "found", options.key: answer}
        text = _sentence(options.key, answer)
    if options.json:
        data |= {"oracle_calls": calls_data(result, result.oracle_calls), "oracle_bound": result.oracle_bound}
        write_whole("-", dump(data))
    else:
        print(f"{text}\nOracle calls: {result.oracle_calls.total} (bound {result.oracle_bound})")
    return status


def _sentence(key: str, answer: Any) -> str:
    if key == "assignment":
        return "The formula is unsatisfiable." if answer is None else f"Assignment: {' '.join(map(str, answer))}"
    if answer is None:
        return "The numbers have no two parts of equal sum."
    return "Parts: " + " = ".join(" + ".join(map(str, part)) or "0" for part in answer)


def add_convert(parser: ArgumentParser) -> None:
    shared.add_scenario(parser)
    shared.add_output(parser, "SCENARIO")
    parser.set_defaults(run=_convert)


def add_draw(parser: ArgumentParser) -> None:
    shared.add_scenario(parser)
    parser.add_argument("result", metavar="RESULT", nargs="?", help="what solve --json printed (default: solve now)")
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help="the picture: .svg, .png, .pdf or .tex")
    parser.add_argument("--values", action="store_true", help="show each agent's values and best partition")
    parser.add_argument("--no-solve", action="store_true", help="draw the graph alone, with no allocation")
    shared.add_time_limit(parser)
    parser.set_defaults(run=_draw)


def _convert(options: Namespace) -> int:
    check_target(options.output, options.scenario, options.graph)
    save(shared.scenario(options), options.output)
    return cli.ANSWERED


def _draw(options: Namespace) -> int:
    from mmsasp.api.solving import solve
    from mmsasp.lab.pictures import draw, require_drawable

    require_drawable(options.output)
    check_target(options.output, options.scenario, options.graph, options.result)
    scenario, result = shared.scenario(options, options.result), None
    if options.result:
        result = load_result(options.result, scenario)
    elif not options.no_solve:
        result = solve(scenario, time_limit=options.time_limit)
    draw(scenario, result, options.output, values=options.values)
    return cli.UNKNOWN if result and not options.result and result.status == "unknown" else cli.ANSWERED
