"""`eaqcc verify`: rechecking records on arithmetic of its own."""
