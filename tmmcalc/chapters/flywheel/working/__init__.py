"""The dynamics chapter's calculations, written out as formulas and tied to the engine's results."""
