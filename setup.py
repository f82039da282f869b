"""The C extension. Everything else is in pyproject.toml."""

import sysconfig
from glob import glob

from setuptools import Extension, setup

NATIVE = "mceliece/backends/native"
# Free-threaded Python has no stable ABI, and setuptools refuses to build for it there.
STABLE_ABI = not sysconfig.get_config_var("Py_GIL_DISABLED")

setup(
    ext_modules=[
        Extension(
            "mceliece.backends.native._core",
            sources=[f"{NATIVE}/module.c", *sorted(glob(f"{NATIVE}/core/*.c"))],
            depends=sorted(glob(f"{NATIVE}/core/*.h")),
            define_macros=[("Py_LIMITED_API", "0x030B0000")] if STABLE_ABI else [],
            py_limited_api=STABLE_ABI,
            extra_compile_args=[
                "-std=gnu11",
                "-O3",
                "-g0",
                "-fwrapv",
                "-Wall",
                "-Wextra",
                "-fvisibility=hidden",
            ],
            # Without a compiler the reference back end takes over.
            optional=True,
        )
    ],
    options={"bdist_wheel": {"py_limited_api": "cp311"}} if STABLE_ABI else {},
)
