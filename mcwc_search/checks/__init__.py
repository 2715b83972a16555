"""All that must be believed: exact checks of words and bounds, blind to how either was found."""
