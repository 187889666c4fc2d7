"""Array types, marks, and words in both languages."""
