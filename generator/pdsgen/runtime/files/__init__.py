"""Finds a product's files on disk, and replaces them safely. Nothing here knows what they hold.

A reader asks a `Folder` or a `DataSet` for a `File` by name. Both answer in the same way, so it
need not know whether the files are loose or in a tar. Begin with `file.py` and `folder.py`.

Every write goes through a `Transaction`, which a failure undoes. A product has several files that
belong together, so `put_product` also guards against a kill and against other writers. Begin with
`replacing.py`, which tells the steps. `interruptions.py` is the reader's side of them.
"""

# mypy: implicit-reexport
from .data_set import DataSet
from .disk import remove_empty_folders
from .downloads import remove_added_suffixes
from .file import File, Files, find_file
from .folder import Folder, list_names_like
from .interruptions import guard_against_writes, refuse_if_interrupted
from .replacing import put_product
from .search import list_candidates
from .tar import open_data_set, pack_data_set
from .transaction import Transaction
