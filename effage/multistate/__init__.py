"""The multistate kind: degradation states with physical rates."""
