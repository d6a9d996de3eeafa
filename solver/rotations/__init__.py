"""Rotations: cycles of whole weeks that meet a weekly demand together. See `docs/method.md`."""
