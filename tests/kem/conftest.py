import pytest

from mceliece import HybridPrivateKey, PrivateKey


@pytest.fixture(params=[PrivateKey, HybridPrivateKey], ids=["plain", "hybrid"])
def key(request):
    return request.param.generate("mceliece348864f")
