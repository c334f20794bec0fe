"""Forms and dialogs that several views share."""
