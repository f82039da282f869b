"""Outside programs that tests need."""

import shutil

import pytest


def require(program):
    """Skip the test, with the reason, where `program` is not installed."""
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
