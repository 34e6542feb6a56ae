"""The machines: words, arithmetic, FORMAT, the C kernel and the FORTRAN IV engine."""
