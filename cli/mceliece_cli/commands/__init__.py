"""The subcommands. Each imports the library's heavy parts only when it runs, so that `--help` is quick."""
