"""Seismic diagnosis: ranks, F, retrofit and Is.

All but the ranks follows the JBDPA 2001 standard and is reconstructed: whatever shows it must say so.
"""
