"""The syntax tree and the parser, which takes the union of the dialects."""
