"""The dialogs of the header and the sidebar."""
