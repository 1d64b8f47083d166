"""From the note's LaTeX to a PDF: by XeLaTeX, or by pandoc and Typst, which come as wheels."""
