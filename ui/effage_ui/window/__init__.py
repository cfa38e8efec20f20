"""The main window, its menus, and which pages each kind of model has."""
