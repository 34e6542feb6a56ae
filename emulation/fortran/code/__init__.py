"""The instruction set, and the compiled program that both executors run."""
