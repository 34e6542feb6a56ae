"""Checks of an answer, which decide `success` whatever the original has claimed."""
