"""The way of every file: bytes, a document, a draft, and then an instance."""
