"""Valgrind cannot run the avx512 tier, so its machine code is followed step by step on several secrets."""

import os
import re
import subprocess

import pytest

from tests.backends.native import harness
from tests.tools import require

# In the order of Linux's signal context.
REGISTERS = [*(f"r{i}" for i in range(8, 16)), "rdi", "rsi", "rbp", "rbx", "rdx", "rax", "rcx", "rsp"]
REGISTERS += [f"zmm{i}" for i in range(32)]
# `rep` would trap once for each byte that the C library sets or copies.
NO_REP = ":".join(f"glibc.cpu.x86_rep_{name}_threshold={2**30}" for name in ("stosb", "movsb"))
CONTROLS = ["branch", "address", "gather"]
QUICK_CALLS = ["encode", "failed_encode", "decode"]


def address_registers(program):
    """The lines that `trace.c` reads."""
    listing = subprocess.check_output(["objdump", "-d", "--no-show-raw-insn", program], text=True)
    for place, instruction in re.findall(r"^ *([0-9a-f]+):\t([^#<\n]*)", listing, re.MULTILINE):
        address = "".join(re.findall(r"\(.*?\)", instruction))
        if address and not re.search(r"\b(lea|nop)", instruction):
            names = re.findall(r"\w+", re.sub("[xy]mm", "zmm", address))
            yield f"{place} {sum(1 << i for i, name in enumerate(REGISTERS) if name in names):x}\n"


def build_tracer(folder, compiler):
    require("objdump")
    flags = [*harness.INSTALLED, "-static", "-Wl,--wrap=posix_memalign,--wrap=free"]
    program = harness.build(folder, "trace.c", *flags, compiler=compiler)
    table = "".join(address_registers(program))

    def verdicts(n, calls):
        command, environment = [program, str(n), *calls], os.environ | {"GLIBC_TUNABLES": NO_REP}
        output = subprocess.check_output(command, input=table, env=environment, text=True)
        print(output)
        lines = [line.split() for line in output.splitlines()]
        assert [line[:2] for line in lines] == [["avx512", call] for call in calls]
        return {line[-1] for line in lines}

    return verdicts


def test_encapsulation_and_decapsulation(use_backend, tmp_path):
    use_backend("avx512")
    verdicts = build_tracer(tmp_path, "gcc")
    assert verdicts(3488, QUICK_CALLS) == {"same"}
    assert verdicts(3488, CONTROLS) == {"differs"}


@pytest.mark.slow
@pytest.mark.parametrize("compiler", ["gcc", "clang"])
def test_every_call_and_size(use_backend, tmp_path, compiler):
    use_backend("avx512")
    verdicts = build_tracer(tmp_path, compiler)
    for n in (3488, 4608, 6688, 6960, 8192):
        assert verdicts(n, [*QUICK_CALLS, "confirm"]) == {"same"}
    assert verdicts(3488, ["key_pair", "derive"]) == {"same"}
    assert verdicts(3488, CONTROLS) == {"differs"}
