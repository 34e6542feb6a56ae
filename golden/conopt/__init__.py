"""The three examples of NASA CR-147825, and what IBM's compiler printed for two of them."""
