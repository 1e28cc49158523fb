"""The kinds of plot: curves, bars, a matrix in colour, and a map of a two-way table."""
