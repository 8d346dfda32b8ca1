"""A store as text, LaTeX and files for other programs. Private."""
