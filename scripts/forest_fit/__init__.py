"""The parts of scripts/fit-forest."""
