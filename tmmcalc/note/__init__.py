"""The explanatory note: the data of each chapter, its numbering, and the typesetters."""
