"""An MkDocs hook: the site's navigation is the list on the manual's home page, as it is under F1."""

from mkdocs.config.defaults import MkDocsConfig

from effage_ui.window.manual.contents import HOME, contents


def on_config(config: MkDocsConfig) -> None:
    chapters = [{chapter: [{x: path} for x, path in pages.items()]} for chapter, pages in contents().items()]
    config.nav = [{"Contents": HOME}, *chapters]
