"""Structural analysis of any plane chain, from its links and pairs alone."""
