"""A long table: a row for each agent and good, with the value."""

from __future__ import annotations

import re

from mmsasp.formats.delimited import Row, counts_rows
from mmsasp.formats.draft import Draft
from mmsasp.formats.readings import Ambiguous, Options, Unlike
from mmsasp.formats.spelling import looks_numeric
from mmsasp.formats.values.margins import draft_of
from mmsasp.formats.values.table import GOODS, IDENTIFIERS, ROW_NUMBERS, Table
from mmsasp.model import limits
from mmsasp.model.errors import InputError, quote
from mmsasp.model.exact import Exact

_NAMED = r"(?i:(?:{})s?(?:[ _.-]?(?:name|id))?)"
_AGENT = re.compile(_NAMED.format("agent|person|player|user|bidder|student|participant|heir|voter|worker|who"))
_GOOD = re.compile(_NAMED.format(f"{GOODS}|resource|object|task|job|course|lot|asset|product|vertex"))
_INSTANCE = re.compile(_NAMED.format("instance|scenario|problem"))
_VALUE = re.compile(r"(?i:(?:value|valuation|val|utility|point|score|bid|cost|weight|worth|amount|rating)s?)")


def is_headed(table: Table, options: Options) -> bool:
    """Whether the header itself says that this is a long table."""
    agents, goods = _under(table, _AGENT), _under(table, _GOOD)
    if not (agents and goods and (options.values or _under(table, _VALUE))):
        return False
    if options.values or options.transpose:  # a row per good may name an owner too
        return not table.is_distinct(goods[0])
    return len(_kept(table)) == 3 or not table.is_distinct(agents[0])


def read(table: Table, options: Options) -> Draft:
    table, notes = _with_header(table), []
    agent, good, value = _columns(table, options)
    if not (_AGENT.fullmatch(table.heading(agent)) or _GOOD.fullmatch(table.heading(good)) or options.format):
        if options.transpose:
            agent, good = good, agent
        else:
            notes.append(f"column {agent + 1} was read as the agents; if it has the goods, use --transpose")
    elif options.transpose and options.format:
        agent, good = good, agent
    agents, goods = (list(dict.fromkeys(table.column(index))) for index in (agent, good))
    if not (options.format or is_headed(table, options)):
        grid = len(agents) * len(goods) == len(table.body) and min(len(agents), len(goods)) > 1
        repeats = min(len(agents), len(goods)) < len(table.body)
        if not (grid or (repeats and table.is_worded(max(agent, good)))) or table.is_worded(value):
            raise Unlike("the rows do not pair each agent with each good")
    if not options.format:
        _refuse_other_readings(table, agent, good)
    limits.at_most(len(agents) * len(goods), limits.VALUES, "values (goods times agents)")
    values: dict[tuple[str, str], Exact] = {}
    for row, (number,) in zip(table.body, table.numbers([value], agent, options.decimal)):
        pair = row.cells[agent], row.cells[good]
        if not all(pair):
            raise InputError(f"line {row.line}: the {'good' if pair[0] else 'agent'} has no name")
        if pair in values:
            raise InputError(f"line {row.line}: {quote(pair[0])} has a second value for {quote(pair[1])}")
        values[pair] = number
    if missing := len(agents) * len(goods) - len(values):
        notes.append(f"{missing} of the pairs of an agent and a good have no row, and were read as worth 0")
    for index in table.filled():
        if index not in (agent, good, value) and not ROW_NUMBERS.fullmatch(table.heading(index)):
            notes.append(f"column {index + 1} ({quote(table.heading(index))}) was not read")
    rows = [[values.get((name, item), 0) for item in goods] for name in agents]
    how = f"a long table with agents, goods and values in the columns {agent + 1}, {good + 1} and {value + 1}"
    draft = draft_of(agents, goods, rows, how, options.format)
    draft.notes += notes
    return draft


def _refuse_other_readings(table: Table, agent: int, good: int) -> None:
    filled = table.filled()
    if len(filled) == 3 and agent == filled[0] and table.is_distinct(agent) and not table.is_worded(good):
        raise Ambiguous(
            "two readings fit and differ, so say which: a row per agent (--format table), or a row per agent and good"
            " (--format long)"
        )
    for index in filled:
        if _INSTANCE.fullmatch(table.heading(index)) and (count := len(set(table.column(index)))) > 1:
            raise Ambiguous(
                f"column {index + 1} ({quote(table.heading(index))}) tells {count} instances apart; keep the rows of"
                " one, or have them read as one with --format long"
            )


def _with_header(table: Table) -> Table:
    """A first row that ends in a number is no header, unless pandas has left it unnamed, as in `,,0`."""
    cells = table.header.cells
    if len(cells) == 3 and looks_numeric(cells[2]) and all(cells) and not _is_pandas_header(cells):
        return Table(Row(table.header.line, ["1", "2", "3"]), [table.header, *table.body], table.delimiter)
    return table


def _is_pandas_header(cells: list[str]) -> bool:
    named = _AGENT.fullmatch(cells[0]) or _GOOD.fullmatch(cells[0]) or cells[0] == "level_0"
    return cells == ["0", "1", "2"] or (cells[2] == "0" and bool(named))


def _columns(table: Table, options: Options) -> tuple[int, int, int]:
    """Those of the agents, the goods and the values. What the headings leave open goes by this order."""
    if len(options.values) > 1:
        raise Unlike("a long table has one column of values")
    roles = [
        _under(table, _AGENT),
        [table.find(options.label)] if options.label else _under(table, _GOOD),
        [table.find(options.values[0])] if options.values else _under(table, _VALUE),
    ]
    rest = [index for index in _kept(table) if not any(index in columns for columns in roles)]
    open_roles = [columns for columns in roles if not columns]
    if len(roles[2]) > 1 or (open_roles and len(rest) != len(open_roles)):
        raise Unlike("a long table needs one column each of agents, goods and values; --value and --label pick two")
    for columns, index in zip(open_roles, rest):
        columns.append(index)
    agent, good, value = (columns[0] for columns in roles)
    if len({agent, good, value}) < 3:
        raise Unlike("a long table needs different columns for agents, goods and values")
    return agent, good, value


def _kept(table: Table) -> list[int]:
    """All columns but a first one that numbers the rows, if three are left."""
    filled = table.filled()
    heading = table.heading(filled[0])
    numbering = ROW_NUMBERS.fullmatch(heading) or IDENTIFIERS.fullmatch(heading) or counts_rows(table.column(filled[0]))
    return filled[1:] if len(filled) > 3 and numbering and table.is_distinct(filled[0]) else filled


def _under(table: Table, heading: re.Pattern[str]) -> list[int]:
    return [index for index, text in enumerate(table.header.cells) if heading.fullmatch(text)]
