"""What page one says, and Summary and the terminal with it."""
