"""A batch of rows in, its results out; and the cache of those."""
