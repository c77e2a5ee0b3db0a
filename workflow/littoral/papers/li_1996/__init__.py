"""Li, Vincx & Herman 1996: nematode dynamics in the Westerschelde."""
