"""A project with its results: the list of analyses, solving, the verdict and the project file. Private."""
