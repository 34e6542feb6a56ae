"""Line-by-line ports of the reports' programs, a package for each report."""
