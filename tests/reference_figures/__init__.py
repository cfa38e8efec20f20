"""The Reference figures of the manual. Nothing here imports effage, so that the two share no mistake.

Each module in `NAMES` has `figures()`, which maps a label to a `Figure`. One that simulates also has `HISTORIES`, the
default of that function's argument.
"""

NAMES = ["inference", "breaker", "poles", "pump", "room", "tank", "weld", "protection_system", "air_conditioner"]
