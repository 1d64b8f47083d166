"""Spur gears: the involute pair, and gear trains. Lengths are in millimetres, speeds in rpm."""
