"""The age v1 file format (c2sp.org/age). Import the public names from `mceliece`."""
