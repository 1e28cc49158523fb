"""The estimates and the choice of rows in the interior of a long table.

The rules are stated in ``estimation`` and ``windows.choice``, which pass their constants in. Those also serve
the ends of a table, derivative columns, and short tables, for which numba would take too long to load.
"""
