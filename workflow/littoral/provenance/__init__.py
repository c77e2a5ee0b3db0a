"""Records of how each artefact was made, and what can be learnt from them."""
