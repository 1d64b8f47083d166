"""Views: each builds one drawing from the results, at a given scale, for the note and the sheets alike."""
