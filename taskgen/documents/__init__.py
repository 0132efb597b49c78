"""One neutral document model, what goes into it, and writers for Typst, LaTeX and HTML."""
