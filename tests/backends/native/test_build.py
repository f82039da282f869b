"""Other compilers and other processors."""

import subprocess
import sys
import sysconfig

import pytest

from mceliece import PARAMETER_SETS, backends
from mceliece.kat import runner
from tests.backends.native import harness
from tests.tools import require


@pytest.mark.parametrize("compiler", ["gcc", "clang"])
def test_there_are_no_warnings(compiler, tmp_path):
    require(compiler)
    python = [f"-I{sysconfig.get_path('include')}", "-DPy_LIMITED_API=0x030B0000"]
    sources = [harness.NATIVE / "module.c", *harness.CORE.glob("*.c")]
    command = [compiler, *harness.WARNINGS, *harness.INSTALLED, *python, "-c", *sources]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.slow
def test_known_answers_on_aarch64(tmp_path, monkeypatch):
    require("qemu-aarch64")
    server = harness.build(tmp_path, "server.c", "-O3", "-static", compiler="aarch64-linux-gnu-gcc")
    with harness.serve("qemu-aarch64", server, "portable") as remote:
        monkeypatch.setattr(backends, "active", lambda: remote)
        for params in PARAMETER_SETS.values():
            checks = list(runner.run(params, runner.load_vectors(params), 1))
            assert checks
            assert [check for check in checks if check.mismatches] == []
    assert (remote.status, remote.report) == (0, "")


@pytest.mark.slow
@pytest.mark.parametrize(("processor", "expected"), [("qemu64", "portable"), ("Haswell", "avx2")])
def test_an_older_processor_takes_the_tier_that_it_runs(use_backend, processor, expected):
    require("qemu-x86_64")
    use_backend("avx2")
    program = (
        "import os, mceliece; del os.environ['MCELIECE_BACKEND'];"
        "key = mceliece.PrivateKey.generate('348864f'); secret, ciphertext = key.public_key().encapsulate();"
        "print(mceliece.backend(), key.decapsulate(ciphertext) == secret)"
    )
    command = ["qemu-x86_64", "-cpu", processor, sys.executable, "-c", program]
    assert subprocess.check_output(command, text=True) == f"{expected} True\n"
