"""Measures tmm-report against its peers and against bare baselines, both sides in one run: `make benchmark`."""
