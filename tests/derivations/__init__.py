"""The formulas derived again from the papers and the formula sheet: one member at a time, in N and mm.

Nothing here imports the product. A strength that does not exist is `None`.
"""
