"""A problem file becomes a Problem: schema, formulas, steps and their evaluation."""
