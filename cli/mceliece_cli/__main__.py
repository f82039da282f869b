"""`python -m mceliece_cli`."""

from mceliece_cli.main import main

main()
