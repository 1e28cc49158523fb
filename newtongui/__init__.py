"""The NewtonGUI desktop application and its workflow plugin. Importing this loads no Qt binding."""

import newtonhra.old_paths  # noqa: F401  (it also leads this package's released paths)
