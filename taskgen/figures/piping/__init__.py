"""Figures of a series pipeline: its scheme for the sheet and its head lines for the solution."""
