"""PEM, DER and raw key files. Import the public names from `mceliece`."""
