"""Arithmetic that the other kernels share: lanes, wide exponents, and two or three doubles to a number."""
