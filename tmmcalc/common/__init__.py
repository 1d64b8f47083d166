"""What every layer may use: vectors, files, text, tables, translation, limits and resources."""
