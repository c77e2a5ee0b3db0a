"""Heip & Smol 1976: Protohydra leuckarti preying on Tachidius discipes."""
