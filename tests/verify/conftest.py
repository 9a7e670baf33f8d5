import pytest


@pytest.fixture
def no_proof(monkeypatch):
    """A proof starts a process, and how far it gets in its time depends on the machine."""
    monkeypatch.setattr("levysym.verify.checker._check.proves", lambda *arguments: False)


@pytest.fixture
def patient_proof(monkeypatch):
    monkeypatch.setattr("levysym.verify.checker._proof._TIME_LIMIT", 300)
