"""A product's files on disk: finding them in folders and tars, and replacing them safely."""

# mypy: implicit-reexport
from .data_set import DataSet, open_data_set, pack
from .folder import File, Folder, file_at, find_products, names_like
from .transaction import Files, Transaction, put_files
