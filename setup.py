"""The C extension. Everything else is in pyproject.toml."""

from glob import glob

from setuptools import Extension, setup

NATIVE = "mceliece/backends/native"

setup(
    ext_modules=[
        Extension(
            "mceliece.backends.native._core",
            sources=[f"{NATIVE}/module.c", *sorted(glob(f"{NATIVE}/core/*.c"))],
            depends=sorted(glob(f"{NATIVE}/core/*.h")),
            define_macros=[("Py_LIMITED_API", "0x030B0000")],
            py_limited_api=True,
            extra_compile_args=["-std=gnu11", "-O3", "-g0", "-Wall", "-Wextra", "-fvisibility=hidden"],
            # Without a compiler the reference back end takes over.
            optional=True,
        )
    ],
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
