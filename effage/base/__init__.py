"""What every layer shares: problems, the schema's base, units, results and safe writing."""
