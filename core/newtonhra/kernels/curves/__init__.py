"""Values of curves and surfaces at many points."""
