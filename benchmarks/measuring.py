"""What the benchmarks share: the CPU time and memory of a command."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

FANFOLD = (sys.executable, "-m", "fanfold")


class Usage(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def measure(*command: str | Path, given: str = "") -> Usage:
    """Run a command with `given` as its standard input. Stops the benchmark if it fails."""
    with tempfile.TemporaryFile("w+") as source, tempfile.TemporaryFile("w+") as output:
        source.write(given)
        source.seek(0)
        child = subprocess.Popen(command, stdin=source, stdout=output, stderr=subprocess.STDOUT)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read()
    if child.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{text[-2000:]}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Usage(usage.ru_utime + usage.ru_stime, megabytes, text)


def best(times: int, *command: str | Path, given: str = "") -> Usage:
    return min(measure(*command, given=given) for _ in range(times))
