"""Results for people: terminal, Markdown, HTML, LaTeX and plots."""
