import pytest
from typer.testing import CliRunner

from effage_ui.cli import app


@pytest.fixture
def cli():
    """Calls a verb in this process, in a folder that holds breaker.effage."""

    def call(*arguments, code=0):
        done = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
        assert done.exit_code == code, done.output
        return done

    call("examples", "breaker")
    return call


@pytest.fixture
def printer(request):
    """Qt, for a PDF. It is the application that the tests of the window share."""
    if not request.config.pluginmanager.hasplugin("pytestqt.plugin"):
        pytest.skip("Qt's system libraries are missing")
    return request.getfixturevalue("qapp")
