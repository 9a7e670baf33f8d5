"""Float64 values of the derived formulas that are integrals. Not a public API."""
