"""Values from NumPy's and SciPy's special arrays."""

import numpy
import pytest
from scipy import sparse

from mmsasp import InputError, Scenario

ROWS = [[1, 999, 0], [0, 2, 3]]


@pytest.mark.parametrize("rows", [lambda array: array, list, lambda array: dict(zip(["a1", "a2"], array))])
def test_a_masked_value_is_no_number(rows):
    with pytest.raises(InputError, match="agent 'a1': good 1: masked is not a number"):
        Scenario("complete", rows(numpy.ma.masked_equal(ROWS, 999)))
    assert Scenario("complete", rows(numpy.ma.masked_equal(ROWS, 7))) == Scenario("complete", ROWS)


@pytest.mark.parametrize("kind", [sparse.csr_array, sparse.coo_array, sparse.dok_array, sparse.csr_matrix])
def test_a_sparse_array_is_read(kind):
    assert Scenario("complete", kind(numpy.array(ROWS))) == Scenario("complete", ROWS)


def test_a_sparse_array_is_refused_before_it_fills_the_memory():
    with pytest.raises(InputError, match="the limit is"):
        Scenario("complete", sparse.coo_array((10**5, 10**6)))


@pytest.mark.parametrize("option", [{"positions": numpy.zeros((3, 2))}, {"forbidden": {"a1": numpy.int64(1)}}])
def test_an_array_of_the_wrong_kind_is_bad_input(option):
    with pytest.raises(InputError, match=next(iter(option))):
        Scenario("complete", ROWS, **option)
