"""The gear train and the involute pair, which share a sheet."""
