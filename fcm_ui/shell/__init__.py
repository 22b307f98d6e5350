"""What surrounds every page: the navigation, the sidebar and the page's frame."""
