"""One module for each whole job. The command line and the Python API both call these."""
