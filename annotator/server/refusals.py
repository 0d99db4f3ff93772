"""What waitress refuses before Django sees it gets the API's error shape and headers too."""

import json
from typing import Any, cast

from waitress.channel import HTTPChannel
from waitress.task import ErrorTask

from annotator.rest import error_body
from annotator.server.middleware import HEADERS
from treebank.formats.limits import FILE_BYTES

_CAUSES = {
    413: ("too_large", f"Upload at most {FILE_BYTES >> 20} MB at a time."),
    431: ("too_large", "The address or the headers of this request are too long."),
    500: ("server_error", "The server failed. Its log has the cause."),
}
_UNREADABLE = ("bad_request", "The server could not read this request.")


class _Refusal(ErrorTask):
    def execute(self) -> None:
        error = cast(Any, self.request).error  # the stubs mistake the request for its error
        body = json.dumps(error_body(*_CAUSES.get(error.code, _UNREADABLE))).encode()
        self.status = f"{error.code} {error.reason}"
        self.response_headers = [("Content-Type", "application/json"), *HEADERS.items()]
        self.set_close_on_finish()
        self.content_length = len(body)
        self.write(body)


def refuse_in_json() -> None:
    HTTPChannel.error_task_class = _Refusal
