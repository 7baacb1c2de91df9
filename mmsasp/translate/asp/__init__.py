"""Scenarios as ASP facts, and the shipped programs as text. This package knows no solver."""
