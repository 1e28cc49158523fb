"""Polynomial interpolation in Newton form, to high relative accuracy."""
