"""What is done with published releases: querying, comparing by cause, rebuilding and writing their reports."""
