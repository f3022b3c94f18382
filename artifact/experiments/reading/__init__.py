"""From files as labs save them to a table of counts for each setting."""
