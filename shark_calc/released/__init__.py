"""What keeps the names of earlier releases working. New code uses none of it."""
