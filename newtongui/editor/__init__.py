"""The node/value editor on the left of the window."""
