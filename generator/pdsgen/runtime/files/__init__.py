"""A product's files on disk: finding them in folders and tars, and replacing them safely."""

# mypy: implicit-reexport
from .data_set import DataSet, open_data_set, pack
from .folder import File, Folder, file_at, names_like, undecorated
from .replacing import put_product, refuse_if_interrupted, undisturbed
from .search import candidates_under
from .transaction import Files, Transaction
