"""The `fcm-lab` command: a thin shell over fcm_core. Its flags are public; its modules are not."""
