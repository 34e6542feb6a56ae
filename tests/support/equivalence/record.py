"""Digests of the listings' runs, which hold the ports to the listings where the scans are absent."""

import json
from pathlib import Path

from support.equivalence.model import MACHINES

FOLDER = Path(__file__).parents[2] / "data" / "equivalence"


def digests(subject, run, machines=MACHINES):
    """`run(subject, case, machine_name)` on every recorded case."""
    return {
        name: {
            label: run(subject, case, name).digest() for label, case in subject.recorded_cases(name).items()
        }
        for name in machines
    }


def read_record(report):
    return json.loads((FOLDER / f"{report}.json").read_text())


def write_record(report, record):
    (FOLDER / f"{report}.json").write_text(json.dumps(record, indent=1) + "\n")
