"""The version of pdsgen, kept here so that a copy of the runtime has it too."""

__version__ = "0.3.0"
