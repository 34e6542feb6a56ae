"""The sample printout of NASA CR-102945."""
