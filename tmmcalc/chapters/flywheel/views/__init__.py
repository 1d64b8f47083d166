"""The drawings of the dynamics chapter and of its sheet."""
