"""What only the Dependence page uses."""
