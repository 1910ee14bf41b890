"""PDS4 labels for a product's unchanged files, and bundles of such products."""

# mypy: implicit-reexport
from .bundle import build_bundle_files, check_for_bundle
from .context import find_target_type, is_bundle_id
from .label import Member, build_product_label, save_with_label
from .outdated import check_pds4_label
