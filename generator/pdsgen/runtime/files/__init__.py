"""A product's files on disk: finding them in folders and tars, and replacing them safely."""

# mypy: implicit-reexport
from .data_set import DataSet, open_data_set, pack_data_set
from .folder import File, Folder, find_file, list_names_like, remove_added_suffixes
from .replacing import guard_against_writes, put_product, refuse_if_interrupted
from .search import list_candidates
from .transaction import Files, Transaction
