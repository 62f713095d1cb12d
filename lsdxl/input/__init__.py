"""Cells and files into typed values. Every host's input passes through here, and nothing here calculates a result."""
