"""The calls of the API, a file for each subject. A function's name is its operation id."""
