"""A dialect changes the form of a label, and not what it says."""

import kaguya_rs
import pvl
import pytest
from pdsgen.runtime import odl
from support import codes, edit, put

pytestmark = pytest.mark.filterwarnings("ignore::pdsgen.runtime.FormatWarning")


def standard(label, added=b""):
    edit(label, b"RECORDER  ", added + b"\nRECORDER  ")
    return kaguya_rs.read(label).write(label.parent / "pds3", dialect="pds3")


@pytest.mark.parametrize(
    "value",
    [
        b'("RS2007110600-\n    55A.DAT", "B")',
        b"SLN-L-RS-5-V1.0",
        b"(%s)" % b",".join(b'"RS20071106005%dA.DAT"' % n for n in range(8)),
        b"{A-1,'b c', /* a comment */ \"two  blanks\"}",
        b"((1,2<km>),(3.5,2007-11-06T00:00:00))",
        b"5<km/s>",
        b"N/A",
        b"_x",
        b'"a  b"',
    ],
)
def test_a_carried_keyword_keeps_its_value_in_a_standard_spelling(label, value):
    written = standard(label, b"EXTRA = " + value)
    text = written.read_bytes()
    assert odl.parse(text)["EXTRA"] == odl.parse(label.read_bytes())["EXTRA"]
    assert max(map(len, text.splitlines(keepends=True))) <= 80
    grammar = pvl.grammar.PDSGrammar()
    parser = pvl.parser.ODLParser(grammar, pvl.decoder.PDSLabelDecoder(grammar))
    assert "EXTRA" in pvl.loads(text.decode(), parser=parser)


def test_text_with_no_ascii_spelling_is_refused(label):
    with pytest.raises(ValueError, match=r"LBL:\d+: EXTRA holds text that is not ASCII"):
        standard(label, 'EXTRA = "かぐや"'.encode())


def test_the_record_format_is_fortrans(label):
    product = kaguya_rs.read(written := standard(label))
    assert product.label.record_format.startswith("(A23, 1X, E10.3, 1X, F8.2,")
    assert codes(written) == []
    again = kaguya_rs.read(product.write(label.parent / "native", dialect="native"))
    assert again.label.record_format == kaguya_rs.read(label).label.record_format
    assert product.to_json()["label"]["record_format"] == again.label.record_format


def test_a_labels_own_unit_and_fill_are_kept(label):
    edit(label, b'"m-2"', b'"cm-2"\n    MISSING_CONSTANT = -9.999E+99')
    put(label.with_suffix(".TAB"), 2, 25, b"-9.999E+99")
    text = standard(label).read_bytes()
    assert b'"cm-2"' in text and b"-9.999E+99" in text
