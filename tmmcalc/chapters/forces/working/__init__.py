"""The loads and the reactions as a student writes them out."""
