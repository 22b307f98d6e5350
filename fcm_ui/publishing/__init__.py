"""Pages computed ahead and written to files: a course as a static site, and a file's report."""
