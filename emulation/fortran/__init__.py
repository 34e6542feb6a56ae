"""The FORTRAN IV engine: cards > statements > symbols and storage > instructions > execution."""
