"""The admin screens that need prices or wording."""
