"""The NewtonGUI desktop application and its workflow plugin. Importing this loads no Qt binding."""
