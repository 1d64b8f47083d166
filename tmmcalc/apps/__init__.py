"""The programs built on the library: the command line, the web page, batches and the tools for teaching."""
