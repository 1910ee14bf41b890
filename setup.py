"""Builds the C kernel, if there is a compiler. The rest of the project is in pyproject.toml."""

from pathlib import Path

from setuptools import Extension, setup

FOLDER = Path("generator/pdsgen/runtime/rows/bulk")

setup(
    ext_modules=[
        Extension(
            "pdsgen.runtime.rows.bulk._kernel",
            sources=sorted(path.as_posix() for path in FOLDER.glob("*.c")),
            depends=sorted(path.as_posix() for path in FOLDER.glob("*.h")),
            py_limited_api=True,
            optional=True,
        )
    ],
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
