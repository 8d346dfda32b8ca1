"""Questions put to stored scenarios: which input matters, and which is best. Runs nothing."""
