"""What only the Start page uses."""
