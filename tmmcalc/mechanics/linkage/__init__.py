"""Planar linkages made of a crank and class II Assur groups, solved in closed form over arrays of crank angles."""
