"""The `fanfold` command, a module for each subcommand."""
