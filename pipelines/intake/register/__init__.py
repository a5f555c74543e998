"""Tables of millions of rows, read column by column."""
