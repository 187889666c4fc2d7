"""What is stored: order, sums, changes, and the result folder."""
