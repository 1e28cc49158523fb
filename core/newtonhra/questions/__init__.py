"""What a command or a workflow task asks about a table that was read, and the table that answers it.

``__init__.pyi`` lists the names. Each is loaded on first use, which keeps start-up short.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
