"""All of a submitter's lines for a year, whichever file or sheet holds them, and the sums that they make."""
