from tests.annotator.conftest import api, project

__all__ = ["api", "project"]
