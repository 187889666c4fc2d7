"""The formulas, one family a module. Each module lists its declarations in `METHODS`."""
