"""The value of any expression or integral, with its error. It knows no law."""
