"""Compiled loops. Importing any of these modules loads numba, so callers import them where they are used."""
