"""What only the Simulate page uses."""
