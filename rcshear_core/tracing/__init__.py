"""Formulas that record their own equations."""
