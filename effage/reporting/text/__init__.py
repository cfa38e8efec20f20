"""The sentences that say what a result means. Studies give only tables."""
