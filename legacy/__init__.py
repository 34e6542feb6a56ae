"""The recipe that restores the original listings from their scans."""
