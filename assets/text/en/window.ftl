### The window's labels.
