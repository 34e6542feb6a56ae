"""From files as people save them to statements, each character with its card and column."""
