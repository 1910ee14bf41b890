"""Builds the C kernel, if there is a compiler. All else about the project is in pyproject.toml."""

import sysconfig
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

BULK = Path("generator/pdsgen/runtime/rows/bulk")

KERNEL = Extension(
    "pdsgen.runtime.rows.bulk._kernel",
    sources=sorted(path.as_posix() for path in BULK.glob("*.c")),
    py_limited_api=True,
    optional=True,
)


class BuildAfresh(build_ext):
    """Removes the last kernel first, as setuptools would go on using it if the compile failed."""

    def run(self):
        self.remove_kernel()  # for an editable install, this is the one beside the sources
        super().run()

    def build_extension(self, extension):
        self.remove_kernel()  # and this is the one in the build folder
        super().build_extension(extension)

    def remove_kernel(self):
        Path(self.get_ext_fullpath(KERNEL.name)).unlink(missing_ok=True)


# One wheel serves Python 3.11 and later, except free-threaded builds, which have no limited API.
is_free_threaded = sysconfig.get_config_var("Py_GIL_DISABLED")
wheel_options = {} if is_free_threaded else {"py_limited_api": "cp311"}

setup(
    ext_modules=[KERNEL],
    cmdclass={"build_ext": BuildAfresh},
    options={"bdist_wheel": wheel_options},
)
