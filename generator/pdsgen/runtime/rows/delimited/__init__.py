"""Rows whose fields are parted by a delimiter, and have no fixed places."""
