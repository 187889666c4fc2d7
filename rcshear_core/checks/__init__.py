"""From strengths and chances to flags, and the cure."""
