"""What a user moves: widgets bound to settings, and the choice of a sequence."""
