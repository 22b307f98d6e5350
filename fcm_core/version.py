"""The release's number. It imports nothing, since the build and `--version` read it alone."""

__version__ = "0.5.0"
