import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "fanfold", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("fanfold")

OUTSIDE_FIXTURES = {"shared", "reports", "gfortran"}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if OUTSIDE_FIXTURES & set(item.fixturenames):
            item.add_marker(pytest.mark.outside)


def folder_named_by(variable, contents):
    if not os.environ.get(variable):
        pytest.skip(f"set {variable} to the folder of {contents}")
    return Path(os.environ[variable]).resolve()


@pytest.fixture(scope="session")
def shared():
    return folder_named_by("FANFOLD_SHARED", "full vectors, decks and NIST data")


@pytest.fixture(scope="session")
def reports():
    return folder_named_by("FANFOLD_REPORTS", "scanned reports")


@pytest.fixture(scope="session")
def gfortran():
    return shutil.which("gfortran") or pytest.skip("gfortran is not installed")
