"""HoloViews charts, built apart from the views so that notebooks can use them."""
