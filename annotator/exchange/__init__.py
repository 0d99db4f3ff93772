"""Files in and out: upload and export."""
