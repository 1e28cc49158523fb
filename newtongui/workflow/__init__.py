"""The Ewoks plugin, described in docs/workflows.md. Nothing here loads Qt.

Only ``tasks`` and ``inputs`` need the extra ``workflow``, so the application can write graphs without it.
"""
