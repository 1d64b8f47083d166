"""The structural analysis of a chain that is given without sizes."""
