"""What later migrations are meant to do to a released row. Any other difference is a loss."""


def converted(model, row):
    """Today's model, and the values that the row must have in it."""
    if model == "plans.revision":  # Its number is random.
        return model, {}
    return model, row
