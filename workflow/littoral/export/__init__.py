"""Makes the citable release of `littoral export`. Start reading at release.py."""
