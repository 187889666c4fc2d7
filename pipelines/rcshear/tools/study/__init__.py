"""The papers' own studies, and questions about the formulas themselves."""
