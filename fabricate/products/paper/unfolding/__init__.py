"""From the model's faces to pieces with tabs, nested on sheets. search.py runs it."""
