"""The static report, and the summary for GitHub."""
