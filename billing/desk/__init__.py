"""The sales desk: a live comparison for phone calls, and the quotes that it saves."""
