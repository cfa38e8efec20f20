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
