"""What happened to real units, how likely a component's model makes it, and what is learnt from that."""
