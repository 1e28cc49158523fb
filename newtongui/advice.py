"""The engine's messages, as a window shows them. No Qt."""

import re


def without_options(text: str) -> str:
    """The engine's advice, less its asides for the command line such as ``(--window K)``."""
    return re.sub(r" \(--[a-z][\w -]*\)", "", text)
