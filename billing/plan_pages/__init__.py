"""The plan list, each plan's page and the method page."""
