"""From overrides, sweep files and groups to validated scenarios. Private."""
