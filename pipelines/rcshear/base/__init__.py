"""Storage, Arrow helpers, errors and row problems."""
