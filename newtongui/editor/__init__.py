"""The node/value editor on the left of the window."""

from .pane import EditorPane

__all__ = ["EditorPane"]
