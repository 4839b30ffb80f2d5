"""From atoms to results: the crystal, the choice of a product, the methods, and their tables."""
