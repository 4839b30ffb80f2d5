"""Rotations, phases, products and transformations. It knows no atoms."""
