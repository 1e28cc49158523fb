"""Polynomial interpolation in Newton form, to high relative accuracy.

Every result is accurate, or says how inaccurate it may be. Start with :func:`interpolate`,
:class:`NewtonMatrix` and :func:`perturb`.

``__init__.pyi`` lists the names. Each is loaded on first use, which keeps start-up short.
"""

import lazy_loader

from . import old_paths

__version__ = "0.2.0"

_public_name, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
__getattr__ = old_paths.with_submodules(__name__, _public_name)
