"""Computing the likelihood of records, and the posterior."""
