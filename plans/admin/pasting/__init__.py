"""Pasting a price list: the box to paste into, the grid that shows it as read, and the page."""
