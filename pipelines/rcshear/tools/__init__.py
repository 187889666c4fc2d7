"""Jobs beside checking."""
