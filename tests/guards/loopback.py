"""The application on a free loopback port, inside the test's own transaction."""

import threading
import traceback
from contextlib import contextmanager
from io import BytesIO
from wsgiref.simple_server import WSGIRequestHandler, make_server

from django.core import signals
from django.core.handlers.wsgi import WSGIHandler
from django.db import close_old_connections, connections, transaction


class Quiet(WSGIRequestHandler):
    def log_message(self, *arguments):
        pass


@contextmanager
def loopback(faults):
    """Its address. Each request is rolled back, and each server error is added to `faults`."""
    connection, handler = connections["default"], WSGIHandler()

    def application(environ, start_response):
        connections["default"] = connection
        # Read whole, or a refusal could reset the connection under the client.
        body = environ["wsgi.input"].read(int(environ.get("CONTENT_LENGTH") or 0))
        with transaction.atomic():
            response = handler(environ | {"wsgi.input": BytesIO(body)}, start_response)
            try:
                return [b"".join(response)]
            except Exception:
                note()
                raise
            finally:
                response.close()
                transaction.set_rollback(True)

    def note(**details):
        faults.append(traceback.format_exc(limit=-5))

    connection.inc_thread_sharing()
    signals.got_request_exception.connect(note)
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    with make_server("127.0.0.1", 0, application, handler_class=Quiet) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
            signals.got_request_exception.disconnect(note)
            connection.dec_thread_sharing()
            for signal in (signals.request_started, signals.request_finished):
                signal.connect(close_old_connections)
