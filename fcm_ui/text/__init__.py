"""What a reader is told: numbers, tables and sentences, and a user's text kept as text."""
