"""From a user's file or array to a valid tuple of measurements."""
