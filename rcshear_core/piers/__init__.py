"""Single-column piers by the ductility check of the road bridge code, part V, 2002 edition. It is reconstructed."""

EDITION = "2002"
