"""Classic McEliece and the hybrid KEM. Import the public names from `mceliece`."""
