"""What each name means and where it is stored."""
