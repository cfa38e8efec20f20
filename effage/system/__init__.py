"""Systems of ageing parts, and their replacement policies."""
