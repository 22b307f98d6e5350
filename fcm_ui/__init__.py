"""What the pages share: controls, cached results, charts, words and lessons. It is internal."""

# As a whole and first: two threads that enter a package by different modules can each be handed
# the other's half-run module.
import fcm_core  # noqa: F401
