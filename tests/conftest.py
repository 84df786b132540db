import os
import uuid

import pytest

os.environ["OSSATURA_LANGUAGE"] = "en"
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# The tests already run one process a core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(autouse=True)
def _own_settings(tmp_path_factory, monkeypatch):
    """No test touches the user's settings, recovery files or log."""
    monkeypatch.setenv("OSSATURA_HOME", str(tmp_path_factory.getbasetemp() / "homes" / uuid.uuid4().hex))


@pytest.fixture(autouse=True)
def crashes_are_no_refusals(monkeypatch):
    """Both end a command with status 2, and a test of a refusal must tell them apart."""

    def crash(error):
        raise error

    monkeypatch.setattr("ossatura_app.cli._unexpected", crash)
