"""The net kind: stochastic and hybrid Petri nets, and the event engine that runs them."""
