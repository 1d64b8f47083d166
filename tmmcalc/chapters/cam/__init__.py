"""The cam mechanism."""
