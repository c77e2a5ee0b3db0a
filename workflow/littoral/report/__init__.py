"""Turns the results into the web report and the Markdown pages in results/.

results.py looks things up in one paper's results. placeholders.py, blocks.py and manuscript.py fill
in the texts that quote them, and content.py and overview.py gather what the pages say. site.py then
writes HTML and summary.py Markdown. `littoral.article` takes the same manuscript to pandoc.
"""
