"""Builds this manual and the generated pages as one site, in `site/` or the folder given."""

import sys
from pathlib import Path

from pdsgen.site.build import Manual, build_site

DOCS = Path(__file__).resolve().parent
PAGES = {
    "Using a codec": "using.md",
    "KAGUYA spectra": "kaguya-sp.md",
    "Describing a product": "describing.md",
    "Importing a label": "importing.md",
    "Revising a spec": "revising.md",
    "Publishing": "publishing.md",
    "From PDS3 to PDS4": "pds4.md",
    "The spec language": "spec-language.md",
    "Limits": "limits.md",
    "Benchmarks": "benchmarks.md",
    "Architecture": "architecture.md",
}

if __name__ == "__main__":
    files = [*DOCS.glob("*.md"), *DOCS.glob("*.png")]
    manual = Manual(files, [{"Manual": [{title: page} for title, page in PAGES.items()]}])
    site = Path(sys.argv[1]) if sys.argv[1:] else DOCS.parent / "site"
    build_site(DOCS.parent / "generated", site, "pdsgen", manual)
