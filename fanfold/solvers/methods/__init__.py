"""One module for each original: its controls, their defaults, and the meaning of its endings."""
