"""Tables, figures and reports, made from results."""
