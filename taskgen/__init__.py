"""Individual hydraulics problem sheets, keys, Moodle quizzes and grading."""
