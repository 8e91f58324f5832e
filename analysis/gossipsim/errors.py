"""What the package raises and warns of, beside ResultsError."""


class InputError(ValueError):
    """A mistake in a scenario or an argument. The message names the place and the cause."""


class ScenarioWarning(UserWarning):
    """Something about a scenario or its runs that may make the results mislead."""
