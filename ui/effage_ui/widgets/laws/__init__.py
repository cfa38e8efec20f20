"""The field for a quantity, and the tables that some laws need."""
