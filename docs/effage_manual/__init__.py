"""The pages and pictures of the manual, which F1 shows and the site is built from."""
