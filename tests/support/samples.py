"""The variants that tests start from, and a way to change their text."""

CASES = ("gear-shaper", "six-bar", "shaper-yoke", "tangent")  # between them, they have every kind of group
FURTHER_CASES = ("eight-bar", "rotating-slot", "v-compressor")
SLIDER_CRANK = """
format = 1
[linkage]
pivots = { O = [0, 0] }
crank = { pivot = "O", pin = "A", length = 0.1, rpm = 120, direction = "ccw" }
output = { link = 3, working = "backward" }
masses = { 3 = { mass = 10 } }
loads = [{ link = 3, point = "B", force = 1000 }]
[[linkage.groups]]
kind = "RRP"
links = [2, 3]
from = "A"
joint = "B"
length = 0.4
guide = { through = [0, 0], angle = 0 }
side = "ahead"
[flywheel]
delta = 0.05
"""


def edited(text, *pairs):
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text, old
        text = text.replace(old, new)
    return text
