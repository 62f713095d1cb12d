"""One set of factors for many design situations, from a limit state or from a member schedule."""
