"""Scatter models, risks and failure modes."""
