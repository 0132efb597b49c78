"""A small drawing kit that writes SVG, and the figures drawn with it."""
