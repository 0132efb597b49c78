"""What goes to Moodle and what comes back."""
