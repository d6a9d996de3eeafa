"""The pages. Each reads a form, calls the domain and renders a template."""
