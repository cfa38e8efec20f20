"""Learning from records, and what that means for the decision."""
