"""Studies of why two printouts differ."""
