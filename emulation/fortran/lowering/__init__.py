"""Turns checked statements into instructions, by the habits of one machine's compiler."""
