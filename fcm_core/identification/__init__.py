"""Which source? Every target is scored under the fitted model of every reference."""
