"""Disc cams. The cam turns about the origin; its angle is counted from the start of the rise, in radians."""
