"""Runs compiled code: the reference executor, and the services that every executor shares."""
