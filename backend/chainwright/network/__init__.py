"""What a network is: its fields, its tables, and their validation."""
