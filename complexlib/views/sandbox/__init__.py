"""The sandbox: a complex to grab, with a search that runs in the page."""
