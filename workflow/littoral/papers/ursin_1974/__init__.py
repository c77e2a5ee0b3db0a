"""Ursin 1974: search rate and food size preference in two copepods."""
