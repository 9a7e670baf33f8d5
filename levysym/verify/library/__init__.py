"""levysym's own formulas and generated code, row by row."""
