"""Every note has words, in any process that is handed a study's context."""

import pickle
import subprocess
import sys

import pytest

from effage.entry_points.preparation import context_of
from effage.studies.stages import Stage

# The registry is copied before the search, which would import any words that nothing else imports.
_WORKER = """
import importlib, pickle, pkgutil, sys

worded = set(pickle.load(sys.stdin.buffer).words.registry)

import effage
from effage.base.notes import Note

for module in pkgutil.walk_packages(effage.__path__, "effage."):
    importlib.import_module(module.name)
kinds = Note.__subclasses__()
for kind in kinds:
    kinds += kind.__subclasses__()
assert kinds
print(*(kind.__name__ for kind in kinds if worded.isdisjoint(kind.__mro__[:-1])))
"""


def test_every_kind_of_note_has_words_on_a_worker_that_only_unpickles_the_context(breaker):
    context = pickle.dumps(context_of(breaker, None, None))
    done = subprocess.run([sys.executable, "-c", _WORKER], input=context, capture_output=True, timeout=200)
    assert done.returncode == 0, done.stderr
    assert done.stdout.split() == []


@pytest.mark.parametrize("stage", Stage)
def test_every_stage_has_a_message(breaker, stage):
    assert context_of(breaker, None, None).message(stage)[0].isupper()
