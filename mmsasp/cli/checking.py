"""`mmsasp verify` and `mmsasp certify`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from mmsasp import cli
from mmsasp.checking.certificate import examine
from mmsasp.checking.claims import beyond_proofs, claims
from mmsasp.checking.worst_case import graph_of, objection
from mmsasp.cli import options as shared
from mmsasp.core.choices import CNF_CONNECTIVITY, SUMS, Choices
from mmsasp.core.deadline import Deadline
from mmsasp.core.errors import InputError, LimitReached, counted, located
from mmsasp.core.result import Result
from mmsasp.core.scenario import Scenario
from mmsasp.core.worst_case import WorstCase
from mmsasp.formats import result_json, worst_case_json
from mmsasp.formats.files import name_of, reading
from mmsasp.formats.json_text import expect, parse


def add_verify(parser: ArgumentParser) -> None:
    shared.add_scenario(parser, "; for a result of worst-case, give its GRAPH")
    add = parser.add_argument
    add("result", metavar="RESULT", help="the --json output of solve, shares, allocate or worst-case, or - for a pipe")
    add("--certificate", metavar="DIR", help="also check the proofs that certify or --certificate wrote to DIR")
    add("--partial", action="store_true", help="accept a certificate that lacks some proofs")
    add("--complete", action="store_true", help="exit with 1 if any claim of the result is left unchecked")
    shared.add_time_limit(parser)
    parser.set_defaults(run=_verify)


def add_certify(parser: ArgumentParser) -> None:
    shared.add_scenario(parser)
    add = parser.add_argument
    add("result", metavar="RESULT", help="the --json output of solve, shares or allocate, or - for a pipe")
    add("-o", "--output", metavar="DIR", required=True, help="the folder for the proofs; valid ones in it are kept")
    shared.add_time_limit(parser)
    add("--jobs", metavar="N", type=shared.positive, help="the cores to use (default all)")
    add = parser.add_argument_group("to get DRAT proofs (default: any kind of proof)").add_argument
    add("--connectivity", choices=CNF_CONNECTIVITY, help="how clauses keep bundles connected (default the smaller)")
    add("--sums", choices=SUMS[:-1], help="how clauses add up values (default watchdog, but adder for large sums)")
    parser.set_defaults(run=_certify)


def write_certificate(
    scenario: Scenario, result: Result, folder: str, choices: Choices, jobs: int | None, deadline: Deadline
) -> int:
    """The exit status."""
    from mmsasp.api.certifying import certify

    try:
        certify(scenario, result, folder, choices=choices, time_limit=deadline.left, jobs=jobs)
    except LimitReached as limit:
        cli.say(f"the result stands, but its certificate is partial: {limit}")
        cli.say("mmsasp certify adds the missing proofs, and verify --partial checks the others")
        return cli.UNKNOWN
    return cli.ANSWERED


def _claimed(options: Namespace) -> tuple[Scenario, Result | WorstCase]:
    """The result, and what it is about: a scenario, or for a worst case a graph."""
    shared.check_inputs(options, options.result)
    with reading(options.result) as text:
        data = expect(parse(text), dict, "the result")
        worst = worst_case_json.read(data) if worst_case_json.is_worst_case(data) else None
    if worst:
        if options.agents or options.chores:
            raise InputError("a worst case's result says what was asked, so give neither --agents nor --chores")
        return graph_of(options.scenario, options.graph_format, options.ends), worst
    scenario = shared.scenario(options)
    with located(name_of(options.result)):
        return scenario, result_json.read(data, scenario)


def _certify(options: Namespace) -> int:
    deadline, choices = Deadline(options.time_limit), Choices(options.connectivity, options.sums)
    scenario, result = _claimed(options)
    if isinstance(result, WorstCase):
        raise InputError(f"{options.result}: this is a worst case; run worst-case again with --certificate DIR")
    status = write_certificate(scenario, result, options.output, choices, options.jobs, deadline)
    if status == cli.ANSWERED:
        beyond = [*(claim.statement for claim in claims(scenario, result) if not claim.exact), *beyond_proofs(result)]
        print(
            "The certificate is complete" + (", but no kind of proof shows that:" if beyond else "."),
            *beyond,
            sep="\n  - ",
        )
    return status


def _verify(options: Namespace) -> int:
    if options.partial and options.certificate is None:
        raise InputError("--partial needs --certificate")
    deadline = Deadline(options.time_limit)
    with deadline.enforced(), cli.status_line() as show_status:

        def watch(statement: str, read: float) -> None:
            deadline.check()
            show_status(f"{read:4.0%} of the proof that {statement}")

        scenario, result = _claimed(options)
        findings = examine(scenario, result, options.certificate, options.partial, watch)
    status, verdict = cli.ANSWERED, "Accepted"
    if findings.unchecked:
        left = f"{counted(len(findings.unchecked), 'claim')} left unchecked"
        status = cli.REJECTED if options.complete else cli.ANSWERED
        verdict = f"Not complete, with {left}" if options.complete else f"Accepted in part, with {left}"
    print(f"{verdict}. This check establishes that:", *findings.established or ["it is well formed"], sep="\n  - ")
    if findings.unchecked:
        print("It does not establish:", *findings.unchecked, sep="\n  - ")
        if isinstance(result, WorstCase):
            if not objection(result.question):
                print("With --certificate DIR, worst-case writes a proof that nothing is worse, and verify checks it.")
        elif any(claim.exact and claim.statement in findings.unchecked for claim in claims(scenario, result)):
            print("mmsasp certify writes the proofs, and verify --certificate DIR checks them.")
    else:
        counts = " The counts of oracle calls are taken as stated." * isinstance(result, Result)
        print(f"Nothing in the answer is left unchecked.{counts}")
    return status
