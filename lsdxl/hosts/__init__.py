"""Thin adapters between the registry and Excel, LibreOffice and the headless engine."""
