"""What only the Guess page uses."""
