"""What every other part speaks of: scenario, question, verdict and result; time and processes; the registry."""
