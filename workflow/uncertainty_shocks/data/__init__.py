"""Readers, transformations and the assembly of model samples."""
