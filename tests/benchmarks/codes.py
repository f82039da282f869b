"""`make bench-codes`: the decoders' times, and Patterson's algorithm beside decoding modulo g²."""

import argparse
import functools
import platform
import statistics
import time
from pathlib import Path

import numpy as np

from mceliece.codes import GoppaCode
from tests.benchmarks import codes_locators
from tests.benchmarks.kem import processor
from tests.codes.brute_force import noisy

PAPER = {"form": "paper", "multiplicity": 8, "dimension": 87}
# Each row is (m, t, n), the number of errors, the options of `list_decode`, and the target in seconds.
LISTS = [
    ((8, 22, 256), 24, {}, 0.2),
    ((8, 22, 256), 24, {"multiplicity": 1}, 0.2),
    ((8, 22, 256), 25, {}, 10),
    ((13, 128, 6688), 129, {}, 0.2),
    ((13, 115, 6624), 117, {}, 5),
]
LONG_LISTS = [
    ((8, 22, 256), 24, PAPER, None),
    ((8, 22, 256), 25, {"guesses": 0}, None),
    ((8, 22, 256), 26, {}, None),
    ((10, 50, 1024), 53, {}, None),
]
COMPARED = [(8, 22, 256), (10, 50, 1024), (12, 64, 3488), (13, 128, 6688)]


@functools.cache
def random_code(m, t, n):
    return GoppaCode.random(m, t, n, seed=1)


def checked_time(function, argument, expected):
    start = time.process_time()
    result = function(argument)
    seconds = time.process_time() - start
    if not np.array_equal(result, expected):
        raise SystemExit("a decoder gave a wrong result")
    return seconds


def median_time(function, cases):
    """The median processor time over (argument, expected result) pairs. The first only warms up."""
    return statistics.median([checked_time(function, *case) for case in cases][1:])


def noisy_words(code, weight, count):
    rng = np.random.default_rng(weight)
    return [noisy(code, weight, rng)[::-1] for _ in range(count + 1)]


def format_time(seconds):
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{1000 * seconds:.3g} ms"


def print_row(*cells):
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def print_head(*titles):
    print()
    print_row(*titles)
    print_row(*["---"] * len(titles))


def print_timing(code, errors, call, seconds, target):
    verdict = "" if target is None else f"{target:g} s" + " MISSED" * (seconds > target)
    print_row(f"{code.n}, {code.t}", errors, call, format_time(seconds), verdict)


def time_decoders(lists):
    print_head("Code (n, t)", "Errors", "Call", "Time", "Target")
    code, rng = random_code(4, 2, 16), np.random.default_rng(0)
    messages = rng.integers(0, 2, (10**6, 8), np.uint8)
    words = np.array(code.encode(messages))
    for _ in range(2):
        words[np.arange(len(words)), rng.integers(0, 16, len(words))] ^= 1
    seconds = median_time(code.decode, [(words, messages)] * 6)
    print_timing(code, "up to 2", "`decode`, a million words", seconds, 1)

    code = random_code(10, 50, 1024)
    seconds = median_time(functools.partial(code.decode, output="codeword"), noisy_words(code, 50, 101))
    print_timing(code, 50, "`decode`", seconds, 0.01)

    for parameters, radius, options, target in lists:
        code = random_code(*parameters)
        cases = [(word, [codeword]) for word, codeword in noisy_words(code, radius, 5 if target else 1)]
        seconds = median_time(functools.partial(code.list_decode, radius=radius, **options), cases)
        call = ", ".join(["`list_decode`", *(f"`{name}={value!r}`" for name, value in options.items())])
        print_timing(code, radius, call, seconds, target)


def compare_locators():
    print_head("Code (n, t)", "Step", "Time", "Multiplications")
    for parameters in COMPARED:
        code = random_code(*parameters)
        errors = [(word, np.flatnonzero(word ^ codeword)) for word, codeword in noisy_words(code, code.t, 51)]
        timed, counted = (codes_locators.steps(code, errors, count) for count in (False, True))
        # The steps take turns, so that a change in the machine's load meets them all.
        turns = [
            [checked_time(step, *cases[i]) for step, cases in timed.values()] for i in range(len(errors))
        ]
        for name, seconds in zip(timed, np.median(turns[1:], axis=0), strict=True):
            multiplications = codes_locators.mean_multiplications(*counted[name])
            print_row(f"{code.n}, {code.t}", name, format_time(seconds), f"{multiplications:,}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--long", action="store_true", help="add the list decodings that take minutes")
    parser.add_argument("--plot", type=Path, help="only draw the decoders' radii into this SVG file")
    options = parser.parse_args()
    if options.plot:
        from tests.benchmarks import codes_plot

        codes_plot.draw(options.plot)
        return
    print(f"{processor()}; Python {platform.python_version()}; NumPy {np.__version__}")
    time_decoders(LISTS + LONG_LISTS * options.long)
    compare_locators()


if __name__ == "__main__":
    main()
