"""Plain data: scenarios, questions, verdicts and results. Nothing here decides a question."""
