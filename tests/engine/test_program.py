"""The Python interface: presets, results, many runs, and traces."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from fanfold.emulation.errors import InputError
from fanfold.emulation.fortran.execution.events import Executed, Fetched, Printed, Stored
from fanfold.emulation.fortran.program import Program
from support.engine import compiled, plain, run

DECKS = Path(__file__).parent.parent / "data" / "decks"


def test_values_go_in_and_come_out_bit_for_bit():
    program = compiled("REAL*8 D(3), E\nCOMPLEX Z\nLOGICAL L\nDATA N /5/\nE = D(2)\nN = -N\nL = .NOT. L")
    odd = program.machine.double.from_word(0x4100000000000123)  # not normalised
    result = program.run(preset={"d": [1, odd], "N": 7, "Z": 1 + 2j, "L": True})
    assert result["E"].word == odd.word
    assert [plain(result[name]) for name in "NZL"] == [-7, 1 + 2j, False]
    assert plain(result["D"])[::2] == [1, 0]


def test_names_reach_routines_and_common():
    result = run("CALL S\nEND\nSUBROUTINE S\nCOMMON /B/ K\nK = 1\nL = 2\nEND")
    assert (result["K"], result["S.K"], result["S.L"]) == (1, 1, 2)


@pytest.mark.parametrize(
    ("preset", "message"),
    [({"Q": 1}, "Q is not a variable"), ({"A": [1, 2, 3]}, "has 2 elements"), ({"I": 1.5}, "I is INTEGER")],
)
def test_a_bad_preset_is_refused(preset, message):
    with pytest.raises(InputError, match=message):
        run("DIMENSION A(2)\nA(1) = I", preset=preset)


def test_runs_share_nothing():
    program = compiled("DATA K /1/\nDO 1 I = 1, 300\n1 K = K + N\nX = 1./FLOAT(MOD(N, 2))")
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda n: program.run(preset={"N": n}), range(12)))
    assert [(each["K"], len(each.traps)) for each in results] == [(1 + 300 * n, 1 - n % 2) for n in range(12)]


def test_a_caller_can_pace_a_run():
    printed = []
    result = compiled("1 N = N + 1\nPRINT 2, N\n2 FORMAT (I3)\nGO TO 1", "ibm7094").start(
        printed=printed.append
    )
    assert result.resume(6)
    assert (result.steps, result["N"], [each.fields for each in printed]) == (6, 2, [("  1",), ("  2",)])
    result.close()
    assert result.printout == " 1\n 2\n"
    assert not result.resume(6)


def test_stop_and_pause_codes_are_reported():
    result = run("PAUSE 1\nSTOP 77")
    assert result.stop_code == "77"
    assert result.messages == ["<deck>:1:7: note: PAUSE 1; the run goes on", "<deck>:2:7: note: STOP 77"]


def test_a_trace_tells_each_statement_fetch_store_and_item():
    deck = "DIMENSION A(2)\nDO 1 I = 1, 2\n1 IF (I .GT. 1) A(I) = 0.5\nPRINT 2, A(2)\n2 FORMAT (F5.1)"
    events = [
        (type(event), event.place.card.number, event.place.column, *event[1:])
        for event in compiled(deck).trace()
    ]
    assert events == [
        (Executed, 2, 7),
        (Stored, 2, 7, "I", None, 1),
        (Executed, 3, 7),
        (Fetched, 3, 7, "I", None, 1),
        (Stored, 2, 7, "I", None, 2),
        (Executed, 3, 7),
        (Fetched, 3, 7, "I", None, 2),
        (Executed, 3, 21),
        (Fetched, 3, 21, "I", None, 2),
        (Stored, 3, 21, "A", 1, 0.5),
        (Executed, 4, 7),
        (Fetched, 4, 7, "A", 1, 0.5),
        (Printed, 4, 7, 0.5, ("  0.5",)),
        (Executed, 6, 7),
    ]


def test_a_trace_follows_a_store_that_changes_its_own_subscript():
    trace = compiled("DIMENSION K(2)\nDATA K /1, 0/\nK(K(1)) = 99999").trace()
    assert [event[1:] for event in trace if isinstance(event, Stored)] == [("K", 0, 99999)]


def test_a_trace_runs_only_as_far_as_it_is_read():
    trace = compiled("1 N = N + 1\nGO TO 1").trace()
    events = iter(trace)
    assert [type(next(events)) for _ in range(3)] == [Executed, Fetched, Stored]
    assert trace.steps < 100


@pytest.mark.parametrize("name", ["ibm7094/core_tape", "ibm7094/core_newton", "ibm370/core_arguments"])
def test_watching_changes_nothing_and_finds_nothing_in_a_sound_deck(name):
    program = Program((DECKS / f"{name}.f").read_text(), name.split("/")[0])
    unwatched, watched = program.run(), program.run(check=True)
    assert (watched.printout, watched.steps, watched.messages) == (unwatched.printout, unwatched.steps, [])
