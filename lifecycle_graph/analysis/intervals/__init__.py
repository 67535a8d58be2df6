"""`intervals`: how well the data fix each number."""
