"""Every finding code, with its severity and meaning. Codes are stable; messages are not."""

from typing import Literal

Severity = Literal["error", "warning", "note"]

_ERRORS = {
    "file-missing": "A file that the product needs is not there.",
    "file-unreadable": "A file cannot be opened or read.",
    "file-ambiguous": "More than one file could be the one meant.",
    "not-a-label": "The label file holds something else, such as a web page.",
    "label-syntax": "The label has a syntax error, and its meaning is not clear.",
    "limit": "A file, a row or a field is past one of the size limits.",
    "bad-data-set": "The data set is not a tar archive of one whole product.",
    "bad-pointer": "A pointer is missing, malformed, or leads outside the product.",
    "table-undescribed": "The label has no object for a table.",
    "column-moved": "The label, or a header line, gives a column another place or width than the "
    "spec does.",
    "column-replaced": "In a column's place, the label has one with another name and another unit.",
    "column-scaling": "The label gives a column another scaling than the spec does.",
    "column-type": "The label gives a binary column another type or byte order than the spec does.",
    "unsupported": "The label uses a feature that changes the values, and is not supported.",
    "variable-length": "The file has variable-length records, which are not supported.",
    "row-count": "The table does not hold the number of rows that the label gives.",
    "row-length": "A row is longer or shorter than the layout.",
    "bad-cell": "A cell is not written in its column's format.",
    "bad-gap": "The bytes between two cells are not those of the layout.",
    "revision-ambiguous": "The files fit two revisions, and each would give different values.",
    "write-interrupted": "A write of the product did not finish, or happened during the read.",
}
_WARNINGS = {
    "encoding": "A file is not plain ASCII, so its encoding had to be inferred.",
    "empty-value": "A keyword has no value.",
    "label-repaired": "The label has a syntax error, but its meaning is clear.",
    "keyword-missing": "A keyword or catalog field is absent.",
    "keyword-unknown": "A keyword or catalog field is not in the spec. It is kept.",
    "keyword-unheeded": "A table or a column has a keyword that is not understood, and that might "
    "change its values. They are read without it.",
    "keyword-conflict": "A keyword is given twice, with different values. The first counts.",
    "bad-value": "A value is not of its keyword's type or unit. It reads as None.",
    "wrong-constant": "A keyword that should be constant has another value.",
    "not-allowed": "A value is not one of those that its keyword or column allows.",
    "too-long": "A value is longer than its field allows.",
    "out-of-range": "A value lies outside its range. Fills are not checked.",
    "mismatch": "A value disagrees with the one that it derives from.",
    "bad-name": "The file name does not follow the naming rule.",
    "column-differs": "The label and the spec agree on where a column is, but not on its "
    "type, format, unit or fill, or they list different columns.",
    "row-bytes": "Label, layout and table disagree on the row length, as after a change of "
    "line ends, or where rows have trailing blanks.",
    "header-differs": "The lines before a table's rows are not those that the spec gives.",
    "format-file-missing": "A format file is absent, so the label's columns were not checked.",
    "catalog-missing": "The product has no catalog file.",
    "catalog-syntax": "The catalog has lines that are not of the form Name = value.",
    "not-increasing": "A column that must rise from row to row does not.",
    "cadence": "Rows are not as far apart in time as the label says.",
    "partly-filled": "A row has fills in only some of the columns that should be missing together.",
    "dimension-size": "Tables that share a dimension differ in their numbers of rows, or the table "
    "of a coordinate has not just one row.",
    "cut-number": "Digits run across the edge of a column, so its numbers may be cut short.",
    "unended-row": "The last delimited row has no line end, so its last field may be cut short.",
    "extra-bytes": "Data that no object describes follow a binary table.",
    "digits-lost": "Values were rounded to a format, or to a double, that holds fewer digits.",
    "rows-dropped": "A salvaged table was written without the rows that it had lost.",
    "bytes-lost": "Rows were not recognised as stored ones, so they were written without what "
    "those held beyond their values.",
    "pds4-outdated": "A write changed files that a PDS4 label beside them still describes.",
    "doubt": "`pdsgen.read` had no spec, and the label leaves in doubt what some values mean.",
    "table-unread": "`pdsgen.read` had no spec, and could not read one of the label's tables.",
    "codec-unusable": "`pdsgen.read` could not import an installed codec, and went on without it.",
    "codec-ambiguous": "`pdsgen.read` found several codecs that claim the label, and chose one.",
}
_NOTES = {
    "erratum": "The label shows a known defect, which the spec corrects.",
    "inner-quote": "Quoted text holds a quotation mark. The whole text is read.",
    "keyword-unlisted": (
        "The label has a keyword that the spec allows but does not list. It is kept."
    ),
    "impossible-time": "A time such as 24:14 does not exist, and is read as the spec says.",
    "keyword-repeated": "A keyword is given twice, with the same value.",
    "stray-bytes": "A byte-order mark, padding or blank lines were passed over, or the last "
    "line end is missing.",
    "header-respelled": "A header differs from the spec's only in blanks, case or quotation marks, "
    "and the pointer does not allow for its length. The rows are read from its end.",
    "leap-second": "A time within a leap second reads as the last instant of second 59.",
    "extra-member": "The data set holds a file that is no part of the product. It is kept.",
    "object-unread": "`pdsgen.read` had no spec, and left alone an object that is not a table.",
    "binary-unchecked": "`pdsgen.read` had no spec, and took the label's word for a binary table.",
    "codec-passed-over": "`pdsgen.read` passed over a codec whose spec only partly fits the label.",
}

CODE_MEANINGS: dict[str, str] = _ERRORS | _WARNINGS | _NOTES

# The errors after which whole rows can still be told from damaged ones.
SALVAGEABLE = frozenset({"row-count", "row-length", "bad-cell", "bad-gap", "bad-data-set"})


def severity_of(code: str) -> Severity:
    if code in _ERRORS:
        return "error"
    if code in _WARNINGS:
        return "warning"
    if code in _NOTES:
        return "note"
    raise KeyError(code)
