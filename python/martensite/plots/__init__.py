"""The pictures, and the cuts that they show."""
