"""One module a chapter: gathers the quantities, figures and tables that its template speaks of."""
