"""The machine as one turning link: reduction, flywheel, motor and the true speed."""
