"""One folder for each subject of the course, with its calculations, views, sheet and `Chapter` records."""
