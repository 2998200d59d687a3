"""The ski-rental problem with tail constraints."""
