"""The trial of the installer under Wine, and what only Wine needs. None of it goes into the product."""
