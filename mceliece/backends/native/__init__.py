"""The constant-time back end: a C core and its wrapper."""
