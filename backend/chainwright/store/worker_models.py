"""The table of workers."""
