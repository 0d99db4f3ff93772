import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings

from tests import servers

ROOT = Path(__file__).resolve().parent.parent

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],  # a busy machine must not fail a test
    report_multiple_bugs=False,
    phases=[Phase.explicit, Phase.generate, Phase.shrink],
)
settings.load_profile("seeded")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_setupnodes():
    """Compile the kernels once, before two processes race to."""
    import parser

    parser.warm_up()


def pytest_make_parametrize_id(val, argname):
    """A zip's bytes hold the time, and two processes must give a test the same name."""
    return argname if isinstance(val, bytes) else None


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share a server or a trained model stay in one process. The rest fill in."""
    if os.environ.get("ESPALIER_TEST_DATABASE_URL"):
        items[:] = [item for item in items if not item.get_closest_marker("sqlite")]
    for item in items:
        folder = item.path.parent.name
        if folder == "parser" or "model" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("model"))
        elif folder in ("browser", "cli", "deployment"):
            item.add_marker(pytest.mark.xdist_group(folder))
        elif folder == "annotator":
            item.add_marker(pytest.mark.xdist_group(item.path.stem))


@pytest.fixture(scope="session")
def public_data():
    folder = ROOT / os.environ.get("ESPALIER_TEST_DATA", "../shared/data")
    if not folder.is_dir():
        pytest.skip(f"no public treebanks in {folder}; set ESPALIER_TEST_DATA to their folder")
    return folder.resolve()


@pytest.fixture(scope="session")
def tiny_encoder(tmp_path_factory):
    """A BERT with random weights. Training with it is quick, and has a cache of its own."""
    from parser.encoder import cache
    from parser.scorers.default import plans
    from tests.parser.tiny_encoder import write_encoder

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cache, "FOLDER", tmp_path_factory.mktemp("vectors"))
        patch.setattr(plans, "_ENCODED", plans._ENCODED._replace(networks=1))
        yield write_encoder(tmp_path_factory.mktemp("encoder"))


@pytest.fixture(scope="session")
def postgres():
    with servers.postgres() as server:
        yield server


@pytest.fixture
def redis():
    with servers.redis() as server:
        yield server


@pytest.fixture
def on_servers(postgres, redis):
    """The environment variables for an empty PostgreSQL database and the `redis` fixture."""
    return {"DATABASE_URL": postgres.new_database(), "REDIS_URL": redis.url}


@pytest.fixture(params=["embedded", "servers"])
def setup(request):
    """The environment variables for each way to run, with an empty database."""
    if request.param == "servers":
        return request.getfixturevalue("on_servers")
    return {"DATABASE_URL": "", "REDIS_URL": ""}


def fail_skips_in_ci(report):
    in_ci = os.environ.get("CI", "").lower() not in ("", "0", "false")
    if in_ci and report.skipped and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"In CI a skip is a failure. {report.longrepr[2]}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return fail_skips_in_ci((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return fail_skips_in_ci((yield))


@pytest.fixture(scope="session")
def model():
    """Trained on four fifths of the sample."""
    import parser
    from treebank import read_trees

    trees = read_trees(Path(__file__).parents[1] / "annotator" / "sample" / "sample.conllu")
    return parser.train([tree for i, tree in enumerate(trees) if i % 5])
