"""The Newton form and its matrix: coefficients, BD(L), singular values and their changes."""
