"""The one run that the DD report prints."""

from fanfold.golden.job import Job, Report
from fanfold.port.dd.sample import sample

REPORT = Report(
    "dd",
    "Diagonal Discrimination, NASA CR-102945 (1969)",
    (
        Job(
            "dd/sample",
            "The sample problem: two linear equations",
            machine="ibm7094+e38",
            run=sample,
            also_on=("univac1108", "univac1108+guard"),
            inferred=(
                "The machine: the report names the Univac 1108, but the digits and their spelling fit IBM's "
                "36-bit machines.",
                "The spelling 0.0000E-38 for an exact zero is taken from this page, its only known source.",
            ),
        ),
    ),
)
