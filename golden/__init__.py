"""The reports' printed results, the jobs that regenerate them, and the comparison."""
