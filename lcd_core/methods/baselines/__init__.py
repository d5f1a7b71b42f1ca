"""The methods that the papers compare with, and others that users know. A file each."""
