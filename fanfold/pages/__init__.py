"""Printouts side by side, for the terminal and as self-contained HTML pages."""
