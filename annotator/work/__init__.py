"""Who annotates what: assignments, queues, review, blind copies and practice."""
