"""Files, CSV, Markdown and the terminal: what littoral puts out."""
