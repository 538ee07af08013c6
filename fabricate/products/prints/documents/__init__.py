"""The sheets of paper that go with a print."""
