"""The REST API, and the server that offers it with the dashboard."""
