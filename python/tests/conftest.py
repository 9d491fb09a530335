import pytest


def pytest_addoption(parser):
    parser.addoption("--clients", action="store_true", help="also train Stable-Baselines3 and d3rlpy")


def pytest_ignore_collect(collection_path, config):
    return True if collection_path.name == "test_clients.py" and not config.getoption("--clients") else None


@pytest.fixture
def examples():
    from nomarl._java import java_class

    return [str(name) for name in java_class("env.channel.Scenarios").examples()]
