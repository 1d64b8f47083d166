"""The mechanism on the screen, at any crank angle: for `show` and for the web page."""
