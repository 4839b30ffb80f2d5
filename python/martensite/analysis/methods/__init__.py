"""By correspondence, by orientation, from a dump's labels, or none: each gives a Result."""
