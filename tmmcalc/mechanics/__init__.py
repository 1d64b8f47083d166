"""The mechanics on numpy arrays: numbers only, with no words, drawings or files."""
