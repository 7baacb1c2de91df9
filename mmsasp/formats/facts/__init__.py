"""ASP instances: their text, their grounding and their meaning."""
