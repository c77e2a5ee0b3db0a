"""Flynn & Pereira: three competing amphipods under environmental stress."""
