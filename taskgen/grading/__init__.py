"""Reading what students typed, marking it, and the reports."""
