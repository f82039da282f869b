"""`make dist-check`: install the last commit in each way, into clean environments, and use it.

Arguments name the Python interpreters for the wheel. By default they are looked up on the PATH.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VERSIONS = ["3.11", "3.12", "3.13"]
CLEAN = {name: value for name, value in os.environ.items() if not name.startswith(("MCELIECE", "PYTHON"))}

LIBRARY = """
from importlib.resources import files
from mceliece.codes import GoppaCode
assert all((files(package) / "py.typed").is_file() for package in ("mceliece", "mceliece_cli"))
code = GoppaCode.random(6, 4, seed=1)
word = code.encode([0] * code.k)
word[:5] = 1
assert any(not found.any() for found in code.list_decode(word, radius=5))
"""


def run(*command, cwd, **variables):
    result = subprocess.run(command, cwd=cwd, env=CLEAN | variables, capture_output=True, text=True)
    if result.returncode:
        raise SystemExit(f"FAILED: {' '.join(map(str, command))}\n{result.stdout}{result.stderr}")
    return result


def expect(condition, failure):
    if not condition:
        raise SystemExit(f"FAILED: {failure}")


def find_python(version):
    """pyenv's shims need to be told the version."""
    if not shutil.which(f"python{version}"):
        return None
    command = [f"python{version}", "-c", "import sys; print(sys.executable)"]
    found = subprocess.run(command, env=CLEAN | {"PYENV_VERSION": version}, capture_output=True, text=True)
    return found.stdout.strip()


def use(folder, native):
    """Do what a user does, with nothing but the installed package."""

    def call(*command):
        path = f"{folder / 'venv' / 'bin'}{os.pathsep}{CLEAN['PATH']}"
        return run(*command, cwd=folder, PATH=path, XDG_DATA_HOME=str(folder / "data"))

    original = os.urandom(200_000)
    (folder / "original").write_bytes(original)
    version = call("python", "-m", "mceliece_cli", "--version").stdout.strip()
    expect(("reference" not in version) == native, f"the wrong back end: {version}")
    messages = call("mceliece", "keygen", "-o", "alice").stderr
    expect(messages.count("not constant-time") == (not native), f"the wrong warnings: {messages}")
    call("mceliece", "encrypt", "-r", "alice.pub", "-o", "ours.age", "original")
    call("mceliece", "decrypt", "-i", "alice.key", "-o", "copy", "ours.age")
    call("mceliece", "kat", "run")
    call("python", "-c", LIBRARY)
    if shutil.which("age"):
        (folder / "identity").write_text(call("mceliece", "age", "identity", "alice.key").stdout)
        recipient = call("mceliece", "age", "recipient", "alice.pub").stdout.strip()
        call("age", "-d", "-i", "identity", "-o", "copy by age", "ours.age")
        call("age", "-r", recipient, "-o", "theirs.age", "original")
        call("mceliece", "decrypt", "-i", "alice.key", "-o", "copy from age", "theirs.age")
    for copy in folder.glob("copy*"):
        expect(copy.read_bytes() == original, f"{copy.name} differs from the original")
    return version


def check(title, python, *requirements, compiler=True):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run(python, "-m", "venv", "venv", cwd=folder)
        # A wheel from pip's cache would hide what the build does.
        pip = [folder / "venv/bin/pip", "install", "--no-compile", "--no-cache-dir"]
        run(*pip, *requirements, cwd=folder, **({} if compiler else {"CC": "no-such-compiler"}))
        print(f"ok: {title}: {use(folder, native=compiler)}", flush=True)


def main():
    if not shutil.which("age"):
        print("skipped: the age plugin, because age is not installed")
    with tempfile.TemporaryDirectory() as name:
        run("git", "clone", ROOT, "source", cwd=name)
        source = Path(name, "source")
        run(sys.executable, "-m", "build", cwd=source)
        (wheel,), (archive,) = source.glob("dist/*.whl"), source.glob("dist/*.tar.gz")

        pythons = {path: path for path in sys.argv[1:]} or {each: find_python(each) for each in VERSIONS}
        for label, python in pythons.items():
            if python:
                check(f"{wheel.name} on Python {label}", python, wheel)
            else:
                print(f"skipped: the wheel on Python {label}, which is not on the PATH")
        check("the source archive", sys.executable, archive)
        check("a git URL", sys.executable, f"git+{ROOT.as_uri()}")
        check("no compiler", sys.executable, archive, compiler=False)
        declared = tomllib.loads((source / "pyproject.toml").read_text())["project"]["dependencies"]
        lowest = [requirement.replace(">=", "==") for requirement in declared]
        check(" ".join(lowest), sys.executable, wheel, *lowest)


if __name__ == "__main__":
    main()
