"""The shipped vectors, on every back end."""

import json

import pytest

from mceliece import PARAMETER_SETS, backends
from mceliece.kat import runner

SLOW_ON_REFERENCE = [
    pytest.param(name, marks=[pytest.mark.slow] * (name == "reference")) for name in backends.NAMES
]


def failures(name, vectors, count):
    checks = list(runner.run(PARAMETER_SETS[name], vectors, count))
    assert len(checks) == runner.number_of_checks(vectors, count)
    return {check.name: check.mismatches for check in checks if check.mismatches}


@pytest.mark.parametrize("name", PARAMETER_SETS)
def test_record_0_and_the_edge_cases(backend, name):
    assert failures(name, runner.load_vectors(PARAMETER_SETS[name]), 1) == {}


@pytest.mark.parametrize("name", PARAMETER_SETS)
@pytest.mark.parametrize("backend_name", SLOW_ON_REFERENCE)
def test_ten_records(use_backend, backend_name, name):
    use_backend(backend_name)
    assert failures(name, {**runner.load_vectors(PARAMETER_SETS[name]), "edge_keys": []}, 10) == {}


def test_the_vectors_are_those_of_libmceliece(test_data):
    nist, edges = (
        json.loads((test_data / "vectors" / f"{f}.json").read_text()) for f in ("nist-kat", "kem-edges")
    )
    for name, params in PARAMETER_SETS.items():
        shipped = runner.load_vectors(params)
        assert shipped["records"][0].items() <= nist[name]["record_0"].items()
        for digest in ("sha256_1_record", "sha256_10_records"):
            assert shipped[digest] == nist[name][digest]
        keys = [key for key in edges["decapsulation"] + edges["key_generation"] if key["params"] == name]
        assert [
            (k["delta"], k["pk_sha256"], k["sk_sha256"], k["ciphertexts"]) for k in shipped["edge_keys"]
        ] == [(k["delta"], k["pk_sha256"], k["sk_sha256"], k.get("cases", [])) for k in keys]


@pytest.mark.parametrize(
    ("place", "check", "field"),
    [
        *((["records", 0], "record 0", field) for field in ("seed", "pk_sha256", "sk_sha256", "ct", "ss")),
        ([], "the digest", "sha256_1_record"),
        (["edge_keys", 1], "edge case 'the first field ordering has a repeated value'", "sk_sha256"),
        (["edge_keys", 0, "ciphertexts", 1], "edge case 'error locations sum to 0'", "ss"),
    ],
)
def test_a_damaged_vector_fails(place, check, field):
    entry = vectors = runner.load_vectors(PARAMETER_SETS["mceliece348864f"])
    for step in place:
        entry = entry[step]
    entry[field] = entry[field][::-1]
    assert failures("mceliece348864f", vectors, 1) == {check: [field]}


def test_a_broken_decoder_fails(monkeypatch):
    monkeypatch.setattr("mceliece.kem.algorithms.decap", lambda *_: bytes(32))
    vectors = runner.load_vectors(PARAMETER_SETS["mceliece348864pcf"])
    assert failures("mceliece348864pcf", vectors, 1) == {"record 0": ["decapsulated ss"]}
