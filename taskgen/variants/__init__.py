"""Draws, their screening, the assignment and its key."""
