"""`build`: composes the note and the album of sheets from the results, and writes the files."""
