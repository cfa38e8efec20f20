"""One model inside another."""
