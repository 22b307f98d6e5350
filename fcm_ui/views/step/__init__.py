"""What only the Step through page uses."""
