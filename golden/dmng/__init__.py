"""The golden job of DMNG, whose reference is a recorded run: the document prints no results."""
