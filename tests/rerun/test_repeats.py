import numpy as np
import pytest

from bimgeo import repeats
from bimgeo.repeats import Repeats, by_content, by_identity, each_by_identity


def as_a_list(function):
    return lambda record: each_by_identity(function, [record])[0]


def counted(keep):
    calls = []
    return keep(lambda *given: calls.append(given) or np.zeros(10)), calls


def calls_in_runs(keep, *runs):
    (function, calls), kept, counts = counted(keep), Repeats(), []
    for run in runs:
        with kept.in_force():
            for argument in run:
                function(argument)
        counts.append(len(calls) - sum(counts))
    return counts


@pytest.mark.parametrize("keep", [by_identity, by_content, as_a_list])
def test_nothing_is_kept_outside_a_lasting_session(keep):
    (function, calls), given = counted(keep), np.ones(3)
    with Repeats().in_force():
        function(given)
    function(given), function(given)
    assert len(calls) == 3


@pytest.mark.parametrize("keep", [by_identity, by_content, as_a_list])
def test_what_a_run_did_not_use_is_forgotten(keep):
    a, b = np.ones(3), np.zeros(3)
    assert calls_in_runs(keep, [a, b, a], [a], [a, b]) == [2, 0, 1]


@pytest.mark.parametrize("keep", [by_identity, as_a_list])
def test_a_new_record_is_not_taken_for_a_dead_one_at_the_same_address(keep):
    first = keep(lambda record: record[0])
    with Repeats().in_force():
        assert [first([number]) for number in range(50)] == list(range(50))


def test_arrays_are_alike_only_in_their_numbers_shape_and_type():
    zeros = np.zeros(4)
    unlike = [zeros.reshape(2, 2), zeros.astype(np.int64), zeros + 1e-300]
    assert calls_in_runs(by_content, [zeros], [np.zeros(8)[::2]], [zeros, *unlike]) == [1, 0, 3]


def test_arrays_are_kept_only_while_there_is_room(monkeypatch):
    monkeypatch.setattr(repeats, "_MOST_BYTES", 160)
    run = [np.full(2, number) for number in range(5)]
    assert calls_in_runs(by_content, run, run) == [5, 3]


def test_a_run_that_fails_leaves_the_earlier_outcomes():
    (function, calls), kept, given = counted(by_identity), Repeats(), object()
    with kept.in_force():
        function(given)
    with pytest.raises(OSError), kept.in_force():
        raise OSError
    with kept.in_force():
        function(given)
    assert len(calls) == 1
