"""Any file that a person saved becomes clean rows or lines."""
