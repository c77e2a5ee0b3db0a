"""Writes what littoral puts out: files, CSV, Markdown, and text for the terminal."""
