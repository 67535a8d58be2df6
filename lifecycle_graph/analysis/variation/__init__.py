"""What random years cost, and which arcs and loops pay it."""
