"""Results over the cycle as curves: for the chapter of plots, and for the command `plot`."""
