"""The pages that show results, and so follow the editors of each kind."""
