"""Recorded runs of the real library, replayed: every request, every final figure and the printed text."""

import gzip
import json
from pathlib import Path

import pytest

from fanfold.emulation.machines import machine
from fanfold.port.dmng import Minimization

IEEE = machine("ieee64")
RECORDING = Path(__file__).parents[1] / "data" / "dmng" / "traces.json.gz"
TRACES = json.loads(gzip.decompress(RECORDING.read_bytes()))["traces"]


def read(value):
    return (
        [read(each) for each in value]
        if isinstance(value, list)
        else IEEE.double.nearest(float.fromhex(value))
    )


def spelled(value):
    if isinstance(value, tuple):
        return [spelled(each) for each in value]
    return value if isinstance(value, int) else float(value).hex()


@pytest.mark.parametrize("trace", TRACES, ids=lambda trace: trace["name"])
def test_a_recorded_run_replays_bit_for_bit(trace):
    waiting = []

    def answer(kind, x, nf):
        request = waiting.pop(0)
        assert (kind, nf, spelled(x)) == (request["kind"], request["nf"], request["x"])
        return None if request.get("refused") else read(request["value"])

    run = Minimization(
        IEEE,
        lambda x, nf: answer("f", x, nf),
        lambda x, nf: answer("g", x, nf),
        read(trace["x0"]),
        d=read(trace["d"]),
        factor=trace["l0"] and read(trace["l0"]),
    )
    for call in trace["calls"]:
        waiting += call["requests"]
        outcome = run.run(
            iv={int(place): value for place, value in call["iv"].items()},
            v={int(place): read(value) for place, value in call["v"].items()},
        )
        assert not waiting
        defined = {name: value for name, value in call["final"].items() if value is not None}
        assert {name: spelled(getattr(outcome, name.replace("iv1", "code"))) for name in defined} == defined
        assert outcome.printout == call["printed"]
