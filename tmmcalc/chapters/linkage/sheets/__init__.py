"""The kinematics sheet, and the one sheet of the short assignment."""
