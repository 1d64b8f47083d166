"""The gears' calculations as a student writes them out."""
