"""`report`: what the page holds of a result."""
