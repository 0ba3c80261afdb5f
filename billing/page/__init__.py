"""The customer's comparison page."""
