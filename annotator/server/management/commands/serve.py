import signal
from argparse import ArgumentParser
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.core.wsgi import get_wsgi_application
from django.urls import reverse
from waitress.server import create_server

from annotator.accounts.services import needs_first_admin, setup_token
from annotator.backup.site import back_up_before_migrating
from annotator.jobs import broker
from annotator.parsing.models import ParserModel
from annotator.parsing.warming import warm_up_in_background
from annotator.server.refusals import refuse_in_json
from annotator.server.supervisor import supervising
from treebank.formats.limits import FILE_BYTES

EVERY_ADDRESS = ("0.0.0.0", "::")


class Command(BaseCommand):
    help = "Migrate the database, then run the web server and its workers."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="address to listen on")
        parser.add_argument("--port", type=int, default=8000, help="port to listen on")
        parser.add_argument(
            "--workers",
            type=int,
            default=2,
            metavar="N",
            help="worker processes (default: 2, for short and for long jobs; 0 for none)",
        )

    def handle(self, *args: Any, host: str, port: int, workers: int, **options: Any) -> None:
        if workers < 0:
            raise CommandError("--workers must be 0 or more.")
        name = "127.0.0.1" if host in EVERY_ADDRESS else f"[{host}]" if ":" in host else host
        settings.ALLOWED_HOSTS.append(name)
        refuse_in_json()
        try:
            server = create_server(
                get_wsgi_application(),
                host=host,
                port=port,
                threads=8,
                # Refused by its header, unread. The margin is for the form around the files.
                max_request_body_size=FILE_BYTES + 2**20,
                **settings.WAITRESS,
            )
        except (OSError, ValueError, OverflowError) as error:
            raise CommandError(
                f"Cannot listen on {host}, port {port}: {error}. Try another --host or --port."
            ) from error
        back_up_before_migrating(self.stdout.write)
        call_command("migrate", interactive=False, verbosity=0)
        broker.prepare()
        if ParserModel.objects.exists():
            warm_up_in_background()

        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt), supervising(workers):
            self._announce(f"http://{name}:{getattr(server, 'effective_port', port)}")
            server.run()

    def _announce(self, address: str) -> None:
        self.stdout.write(f"Espalier is running at {address}/ (Ctrl-C stops it).")
        self.stdout.write(f"Its data is in {settings.HOME}")
        if needs_first_admin():
            link = (settings.PUBLIC_URL or address) + reverse("setup", args=[setup_token()])
            self.stdout.write(f"\nCreate the first admin with this one-time link:\n\n  {link}\n")
        self.stdout.flush()
