"""The local web page: a thin front over `load`, `solve`, `build` and the drawings."""
