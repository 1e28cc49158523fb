"""The registry of methods, and the baselines that the paper's methods are compared with."""

from .registry import TASKS, Method, find_method, methods_for, register_method

__all__ = ["TASKS", "Method", "find_method", "methods_for", "register_method"]
