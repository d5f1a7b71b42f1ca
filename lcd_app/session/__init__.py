"""The one state of a visit, with its links, jobs and warm-up."""
