"""FORMAT: parsing, field editing in each machine's spelling, and the line printer."""
