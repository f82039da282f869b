"""Fuzz one reader with atheris: `python -m tests.fuzz key --seconds 600`."""

import argparse
import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["mceliece"], exclude=["mceliece.backends"]):
    from tests.fuzz import readers


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.fuzz", description=__doc__)
    parser.add_argument("reader", choices=readers.TARGETS)
    parser.add_argument("--seconds", type=int, default=600)
    parser.add_argument(
        "--folder", type=Path, default=Path("build/fuzz"), help="for the corpus and for inputs that fail"
    )
    arguments = parser.parse_args()
    corpus = arguments.folder / arguments.reader
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(readers.TARGETS[arguments.reader].seeds()):
        (corpus / f"seed-{number}").write_bytes(seed)
    flags = [f"-max_total_time={arguments.seconds}", "-timeout=60", f"-artifact_prefix={corpus}-"]
    atheris.Setup([sys.argv[0], *flags, str(corpus)], lambda data: readers.accepts(arguments.reader, data))
    atheris.Fuzz()


main()
