"""The pieces that formats are made of: lines, numbers, cells, JSON and XML."""
