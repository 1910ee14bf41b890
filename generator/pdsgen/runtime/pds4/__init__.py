"""PDS4 labels for a product's unchanged files, and bundles of such products."""

# mypy: implicit-reexport
from .bundle import bundle_files, check_for_bundle
from .context import is_bundle_id, target_type
from .label import Member, product_label, save_with_label
from .outdated import outdated_label
