"""What the service keeps: networks, their versions, and runs."""
