"""The Lévy law's quantities from its density alone."""
