"""A small framework for pages that follow a slider while it is held. It knows no page's name."""
