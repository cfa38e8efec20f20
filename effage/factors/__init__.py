"""The Bayesian network of influencing factors."""
