"""What the widgets of one window share: the document, its jobs and its results."""
