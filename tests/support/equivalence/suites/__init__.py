"""A module for each report, each with a SUITE."""

import pkgutil
from importlib import import_module


def load_suite(report):
    return import_module(f"{__name__}.{report}").SUITE


def report_names():
    return [module.name for module in pkgutil.iter_modules(__path__)]
