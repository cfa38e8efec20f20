"""Tables of rules, for any kind of model that has them."""
