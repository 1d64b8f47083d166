"""Which of its cases each template on forces is to tell. They choose among the results, and solve nothing."""
