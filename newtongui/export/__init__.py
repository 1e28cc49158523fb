"""A whole study written out: as a folder, an Ewoks graph or a script.

Each module is imported where it is used, since only ``folder`` needs Qt.
"""
