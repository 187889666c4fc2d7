"""Section analysis."""
