"""What only the page “Is it random?” uses."""
