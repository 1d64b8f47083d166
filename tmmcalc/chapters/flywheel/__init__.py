"""The dynamics of the machine: reduction, the motor and the flywheel."""
