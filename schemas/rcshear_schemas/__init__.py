"""What may go in and what comes out: columns, notation, settings and file formats."""
