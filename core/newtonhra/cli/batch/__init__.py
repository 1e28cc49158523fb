"""``newtonhra batch``: one command on many files, into one folder, with a summary."""

from .options import parse_batch

__all__ = ["parse_batch"]
