"""What is said of a community: whether it is real, and what sets it apart."""
