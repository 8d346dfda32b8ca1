"""Where batches of scenarios are solved. Private."""
