"""Run 1960s and 70s numerical FORTRAN on the arithmetic it was written for."""

__version__ = "0.1.0"
