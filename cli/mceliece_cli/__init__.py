"""The `mceliece` command and the age plugin. Not public as a library."""
