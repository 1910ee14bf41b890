"""Data sets as other systems pack them, and damaged ones."""

import io
import tarfile

import kaguya_rs
import pytest
from products import STEM
from support import grave, only_error

pytestmark = pytest.mark.filterwarnings("ignore::pdsgen.runtime.FormatWarning")


def pack(label, path, mode="w", rename=str, extra=(), **options):
    with tarfile.open(path, mode, **options) as archive:
        for member in extra:
            archive.addfile(member, io.BytesIO())
        for file in sorted(label.parent.iterdir()):
            archive.add(file, rename(file.name))
    return path


@pytest.mark.parametrize(
    "options",
    [
        {"format": tarfile.USTAR_FORMAT},
        {"format": tarfile.GNU_FORMAT, "rename": lambda name: f"./{'deep/' * 30}{name}"},
        {"rename": str.lower, "extra": [tarfile.TarInfo(f"._{STEM}.LBL")]},
        {"extra": [tarfile.TarInfo("README")]},
        *({"mode": f"w:{kind}"} for kind in ("gz", "bz2", "xz")),
    ],
)
def test_a_data_set_as_other_systems_pack_it(label, options, tmp_path):
    path = pack(label, tmp_path / f"{STEM}.sl2", **options)
    product = kaguya_rs.read(path)
    assert (product.table, grave(product.findings)) == (kaguya_rs.read(label).table, [])
    assert product.write(tmp_path / "copy" / path.name).read_bytes() == path.read_bytes()


@pytest.mark.parametrize("kind", ["outside", "link", "twice"])
def test_a_data_set_with_a_strange_member_is_refused(label, kind, tmp_path):
    member = tarfile.TarInfo({"outside": "../X", "link": "X", "twice": f"a/{STEM}.TAB"}[kind])
    member.type = tarfile.SYMTYPE if kind == "link" else tarfile.REGTYPE
    finding = only_error(pack(label, tmp_path / f"{STEM}.SL2", extra=[member]))
    assert finding.code == ("file-ambiguous" if kind == "twice" else "bad-data-set")


def test_a_cut_data_set_is_refused_and_salvaged(label, tmp_path):
    path = pack(label, tmp_path / f"{STEM}.SL2")
    data = path.read_bytes()
    path.write_bytes(data[: data.index(b"2007-11-06T00:55:00.931 ") + 5 * 93 + 7])
    assert not kaguya_rs.validate(path).ok
    assert len(kaguya_rs.read(path, salvage=True).table) == 5
