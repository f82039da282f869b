import pytest

from tests.backends.native.harness import TIERS


@pytest.fixture(params=TIERS)
def tier(request, use_backend):
    """Run a test once on each tier of the installed core."""
    return use_backend(request.param)
