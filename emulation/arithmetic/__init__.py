"""The reference arithmetic: pure functions from words to words, a module for each machine."""
