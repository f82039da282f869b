"""The age v1 file format. Not public."""
