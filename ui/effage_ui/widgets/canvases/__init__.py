"""What is drawn and dragged: diagrams and fuzzy sets."""
