"""The assignment: the given data and the schemes of every subject."""
