"""From a user's file or array to a valid tuple: through formats, arrangements, readings, choice and effects in turn."""
