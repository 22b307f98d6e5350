"""What is studied: the `Sequence`, values turned into one, simulations and their twists."""
