"""Who gets a turn, and when a question is postponed. With one job, both go by work alone."""

from contextlib import closing

from mmsasp.core.race import Entry, Race
from mmsasp.core.tuning import MILLISECOND
from mmsasp.core.verdict import POSTPONED, Refuted

PATIENCE = 100 * MILLISECOND


class Endless:
    name = "endless"

    def steps(self, query, meter):
        while True:
            meter.add(MILLISECOND)
            yield


class SlowToStart:
    name = "slow to start"

    def steps(self, query, meter):
        meter.add(100 * PATIENCE)
        yield
        return Refuted("at once")


def race(*methods):
    with closing(Race(1, lambda: None)) as running:
        return running.run("a question", list(map(Entry, methods)), PATIENCE)


def test_a_question_that_takes_too_long_is_postponed():
    assert race(Endless(), Endless()) is POSTPONED


def test_a_method_that_has_set_itself_up_gets_to_try_the_question():
    assert race(Endless(), SlowToStart()).backend == "slow to start"
