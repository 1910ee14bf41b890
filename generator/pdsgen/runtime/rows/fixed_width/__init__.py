"""Rows of ASCII text in which each cell has fixed bytes."""
