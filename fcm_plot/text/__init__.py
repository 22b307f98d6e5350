"""Numbers and a user's text as charts, tables and sentences write them."""
