"""What goes wrong with an encoder."""

from treebank import TreebankError


class EncoderError(TreebankError):
    """It is missing, changed, damaged or of another family, or its packages are not installed."""


class NotDownloadedError(EncoderError):
    """It is not on this machine, and downloading it was not allowed."""
