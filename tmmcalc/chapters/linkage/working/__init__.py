"""The kinematics as a student writes it out: named quantities, each with its formula."""
