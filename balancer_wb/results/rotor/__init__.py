"""The result of balancing a rotor."""
