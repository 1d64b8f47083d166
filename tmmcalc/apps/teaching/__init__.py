"""For instructors: answer keys, new variants, a group's assignments, and marking."""
