"""Django runs the date into the time."""

DATETIME_FORMAT = "Y年n月j日 G:i"
