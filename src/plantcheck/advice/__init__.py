"""Advice on components: how much load each can take, and which standard sizes would mend it."""
