"""Freeze what a release made, for test_releases.py: python tests/releases/freeze.py COMMIT

The tar holds that release's specs, the folder that it generated from them, and in `products` each
revision's sample product as it wrote it: loose, in the pds3 dialect, and as JSON.
"""

import gzip
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
WRITE_PRODUCTS = """
import json, runpy
from pathlib import Path

for conftest in sorted(Path("out/tests").glob("*/conftest.py")):
    names, package = runpy.run_path(str(conftest)), conftest.parent.name
    for revision in names[package].REVISIONS:
        product = names["product"].__wrapped__(revision)
        folder = Path("products", package, revision)
        product.write(folder / "native")
        product.write(folder / "pds3", dialect="pds3")
        (folder / "product.json").write_text(json.dumps(product.to_json()))
"""


def anonymous(member):
    if "__pycache__" not in member.name:
        return member.replace(uid=0, gid=0, uname="", gname="", mtime=0, deep=False)


def freeze(commit, work):
    source, made, library = work / "source", work / "made", work / "library"
    subprocess.run(["git", "clone", "-q", HERE.parents[1], source], check=True)
    subprocess.run(["git", "checkout", "-q", commit], cwd=source, check=True)

    def python(*arguments):
        env = os.environ | {"PYTHONPATH": str(library)}
        subprocess.run([sys.executable, *arguments], cwd=made, env=env, check=True)

    (made / "specs").mkdir(parents=True)
    for spec in (*source.glob("schema/*.yaml"), *source.glob("tests/specs/*.yaml")):
        shutil.copy(spec, made / "specs")
    python("-m", "pip", "install", "-q", "--no-deps", "--target", library, source)
    python("-m", "pdsgen", "generate", *sorted(made.glob("specs/*")), "--out", "out")
    python("-c", WRITE_PRODUCTS)
    with (
        gzip.GzipFile(HERE / f"{commit}.tar.gz", "wb", mtime=0) as stream,
        tarfile.open(fileobj=stream, mode="w") as archive,
    ):
        archive.add(made, ".", filter=anonymous)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        freeze(sys.argv[1], Path(folder))
