"""Which of its cases each of the linkage's templates is to tell. They choose among the results, and solve nothing."""
