"""The reference solver: pure SI functions that take numbers or NumPy arrays alike."""
