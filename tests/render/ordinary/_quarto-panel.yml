book:
  title: The draft for the panel
