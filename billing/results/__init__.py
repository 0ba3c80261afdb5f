"""A comparison laid out for reading, for the page and the desk alike."""
