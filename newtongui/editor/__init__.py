"""The table on the left of the window, with its column picker."""

from .pane import EditorPane
from .view import TypingDelegate

__all__ = ["EditorPane", "TypingDelegate"]
