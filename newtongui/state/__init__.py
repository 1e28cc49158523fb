"""The open document, the jobs that work on it, and what is remembered between runs."""

from . import preferences
from .document import Change, Document, Part
from .engine_loading import load_engine, warm_up
from .jobs import Channel, JobRunner, Work, error_text
from .responsiveness import Responsiveness

__all__ = [
    "Change",
    "Channel",
    "Document",
    "JobRunner",
    "Part",
    "Responsiveness",
    "Work",
    "error_text",
    "load_engine",
    "preferences",
    "warm_up",
]
