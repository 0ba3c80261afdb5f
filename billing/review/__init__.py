"""What a change to the catalogue does to customers."""
