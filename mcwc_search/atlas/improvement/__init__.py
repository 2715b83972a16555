"""What `improve` does: searches and bounds the open cells of an atlas, and keeps each gain."""
