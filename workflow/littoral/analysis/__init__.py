"""The papers' methods on a user's table: `fit` and `peaks`."""
