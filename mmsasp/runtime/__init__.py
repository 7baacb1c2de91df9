"""Time, processes and turns. Nothing here decides a question, and no constant here can make an answer wrong."""
