"""What users give: typed settings, their units, and text files. Private."""
