"""The balancing of a rigid rotor in two planes."""
