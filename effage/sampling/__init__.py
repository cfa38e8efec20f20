"""Random numbers, batches, running statistics, progress and cancelling."""
