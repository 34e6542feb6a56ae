"""Runs a port and its restored listing on the same inputs. docs/equivalence.md describes the method."""

from support.equivalence.model import DOUBLE, INTEGER, LOGICAL, MACHINES, REAL, Mutation, Subject, Suite

__all__ = ["DOUBLE", "INTEGER", "LOGICAL", "MACHINES", "REAL", "Mutation", "Subject", "Suite"]
