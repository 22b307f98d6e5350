"""What only the Likelihood page uses."""
