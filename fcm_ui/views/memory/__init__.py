"""What only the page "Is it really memory?" uses."""
