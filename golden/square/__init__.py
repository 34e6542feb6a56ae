"""SQUARE's five examples: their printed results, and the jobs that regenerate them."""
