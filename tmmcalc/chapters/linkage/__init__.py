"""The structure, the dimensions and the kinematics of a linkage."""
