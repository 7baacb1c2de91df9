"""Far more agents than goods, each with values of her own. Nothing may grow with the square of their number."""

from random import Random

import networkx as nx
import pytest

import mmsasp
from mmsasp import InputError, Scenario


def crowd(agents, least, most):
    rng = Random(0)
    rows = [[rng.randint(least, most) for _ in range(10)] for _ in range(agents)]
    return Scenario(nx.cycle_graph(10), rows, chores=least < 0)


@pytest.mark.parametrize("values", [(1, 1000), (-1000, -1)])
def test_one_partition_serves_every_type(values):
    scenario = crowd(1000, *values)
    result = mmsasp.solve(scenario, time_limit=60)
    assert result.status == "found"
    assert all(share == min(0, *(scenario.value(key, [g]) for g in range(10))) for key, share in result.mms.items())
    assert len(set(map(id, result.partitions.values()))) == 1
    assert len(set(map(id, result.allocation.values()))) == 1000


def test_a_run_stops_before_its_partitions_fill_the_memory(tune):
    tune(MOST_EMPTY_BUNDLES=1000)
    result = mmsasp.shares(crowd(200, -1000, 1000))
    assert (result.status, result.reason) == ("unknown", "more partitions into 200 bundles would take too much memory")


def test_empty_bundles_are_counted_for_people_and_limited_in_a_file(run, monkeypatch, tmp_path):
    mmsasp.save(scenario := crowd(50, -9, -1), tmp_path / "crowd.json")
    assert "8 | 9 | (40 empty bundles)" in run("shares", tmp_path / "crowd.json").out
    monkeypatch.setattr("mmsasp.core.limits.RESULT_BUNDLES", 2499)
    with pytest.raises(InputError, match="2,500 bundles in the partitions"):
        mmsasp.save(mmsasp.shares(scenario), tmp_path / "result.json")
    monkeypatch.setattr("mmsasp.cli.solving.run", None)  # the command refuses before it solves
    assert run("shares", tmp_path / "crowd.json", "--json").status == 2
