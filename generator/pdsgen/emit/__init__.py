"""From a resolved spec to files: a module for each output, and the writer of the tree."""
