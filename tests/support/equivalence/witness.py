"""The restored listing compiled by gfortran: a witness that shares no code with fanfold."""

import struct
import subprocess
import sys

from fanfold.emulation.machines import machine
from fanfold.legacy import restore
from support.equivalence.model import word_of

# Static, zeroed locals as in FORTRAN IV, and one rounding for each operation.
OPTIONS = ["-O0", "-w", "-std=legacy", "-fno-automatic", "-ffp-contract=off", "-fno-frontend-optimize"]
PRECISION = {"ieee32": [], "ieee64": ["-freal-4-real-8"]}

# In C, so that the variables are saved even when the listing calls EXIT.
MAIN = """
#include <stdio.h>
#include <stdlib.h>
extern char case_[];
void driver_(void);
static size_t size;
static void save(void) { FILE *f = fopen("results", "wb"); fwrite(case_, 1, size, f); fclose(f); }
int main(void) {
    for (int byte; (byte = getchar()) != EOF;) case_[size++] = byte;
    atexit(save);
    driver_();
    return 0;
}
"""


class Witness:
    def __init__(self, gfortran, reports, report, machine_name, folder):
        self.machine = machine(machine_name)
        self.folder = folder
        self.compiler = [gfortran, *OPTIONS, *PRECISION[machine_name]]
        (folder / "listing.f").write_text(restore(reports, report, gfortran=True).files()[f"{report}.f"])
        (folder / "main.c").write_text(MAIN)
        self._call([*self.compiler, "-c", "listing.f"])
        self._call([gfortran, "-w", "-c", "main.c"])

    def words(self, subject, case):
        program = self.folder / subject.name
        if not program.exists():
            (self.folder / "driver.f").write_text(subject.expanded(subject.driver))
            self._call([*self.compiler, "-o", program, "main.o", "driver.f", "listing.o"])
        inputs = subject.inputs(self.machine, case)
        (self.folder / "results").unlink(missing_ok=True)
        self._call([program], b"".join(_packed(value) for values in inputs.values() for value in values))
        with open(self.folder / "results", "rb") as results:
            return {name: [word_of(_read(results, v)) for v in values] for name, values in inputs.items()}

    def _call(self, command, stdin=b""):
        done = subprocess.run(command, cwd=self.folder, input=stdin, capture_output=True, timeout=120)
        assert done.returncode == 0, done.stderr.decode(errors="replace")


def _packed(value):
    if isinstance(value, int):
        return struct.pack("=i", value)
    return value.word.to_bytes(value.type.format.bits // 8, sys.byteorder)


def _read(file, like):
    if isinstance(like, int):
        return struct.unpack("=i", file.read(4))[0]
    return like.type.from_word(int.from_bytes(file.read(like.type.format.bits // 8), sys.byteorder))
