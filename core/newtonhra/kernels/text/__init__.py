"""Between the bytes of a file and arrays of numbers."""
