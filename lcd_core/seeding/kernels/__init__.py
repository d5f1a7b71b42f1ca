"""The compiled loops of seeding."""
