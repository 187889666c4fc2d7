"""Mechanics and probability: arrays in, arrays out, in N and mm. NaN means unknown."""
