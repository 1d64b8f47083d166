"""The forces that shake a machine's frame, and the masses that balance a linkage or a rotor."""
