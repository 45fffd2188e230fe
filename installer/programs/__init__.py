"""The scripts that the bundle's two programs start from."""
