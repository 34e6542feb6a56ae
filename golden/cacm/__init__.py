"""The golden job of CACM Algorithms 314 to 317."""
