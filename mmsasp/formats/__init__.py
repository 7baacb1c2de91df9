"""One module per file format. `loading` recognises a scenario's format by its content."""
