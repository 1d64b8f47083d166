"""The calculations as a student writes them out: named quantities, each with its formula."""
