"""Which source wrote this?"""
