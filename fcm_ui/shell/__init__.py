"""What surrounds every page: the server, the navigation, and a lesson or a file above it."""
