"""The app. Importing this package does not load Qt."""
