"""The canvas category. Orange finds one widget in each module, and saved workflows name them."""

NAME = "NewtonGUI"
DESCRIPTION = "Polynomial interpolation in which every number is accurate, or says how inaccurate it may be."
ICON = "icons/category.svg"
BACKGROUND = "#bfe0f5"
PRIORITY = 2
