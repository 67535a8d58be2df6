"""The results that users hold. Each owns its sentences, table, JSON and plot."""
