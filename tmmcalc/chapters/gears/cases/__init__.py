"""Which of its cases each template on gears is to tell, and its tables' cells. They solve nothing."""
