"""Takes runs from the queue in the database, and solves each in a child process."""
