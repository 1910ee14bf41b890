"""Makes PDS4 labels for a product's unchanged files, and bundles of such products.

A label must be true to the bytes of the files, so it is made from those as well as from the layout.
What PDS4 cannot describe is refused with a ValueError that says why.

Begin with `label.py`, and go inwards. `file_areas.py` describes each file. `encodings.py` chooses
the element for each table in it, and `cells.py` the field for each column. A function whose name
begins with `describe` returns XML elements, in the order that the PDS4 schema demands.
"""

# mypy: implicit-reexport
from .bundle import build_bundle_files, check_for_bundle, locate_inventory
from .folders import spell_folders
from .identity import is_bundle_id
from .label import Member, build_product_label, save_with_label
from .leftovers import Leftover, find_leftovers
from .outdated import check_pds4_label
