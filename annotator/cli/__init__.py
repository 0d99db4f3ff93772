"""The command line. Tools on files run here, without Django; other commands are Django's."""

import argparse
import os
import sys
from collections.abc import Sequence

from annotator.cli import cdg, chart, convert, dig, evaluate, idlp, parse, search, suspects, train
from treebank import TreebankError

_TOOLS = {
    "convert": convert,
    "train": train,
    "parse": parse,
    "evaluate": evaluate,
    "dig": dig,
    "search": search,
    "suspects": suspects,
    "cdg": cdg,
    "idlp": idlp,
    "chart": chart,
}
_APPLICATION = """\
the application:
    serve     Migrate, then run the web server and a worker. This is the default.
    worker    Run a worker alone.
    backup    Write all projects and accounts to one file, while the server runs.
    restore   Load a backup into an empty database.
    archive   Write one project, with its history, to a file.
    unarchive Open such a file as a new project.
    help      List Django's commands, which also work here.

`espalier COMMAND --help` describes a command."""


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    if not arguments or arguments[0].startswith(("--host", "--port")):
        arguments.insert(0, "serve")
    if arguments[0] in _TOOLS or arguments[0].startswith("-"):
        return _run_tool(_parser().parse_args(arguments))
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "annotator.settings")
    from django.core.management import execute_from_command_line

    execute_from_command_line(["espalier", *arguments])
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="espalier",
        description="Build dependency treebanks, with a lattice parser at your side.",
        epilog=_APPLICATION,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    commands = parser.add_subparsers(title="tools on files", metavar="COMMAND", required=True)
    for name, tool in _TOOLS.items():
        command = commands.add_parser(name, help=tool.__doc__, description=tool.__doc__)
        command.set_defaults(run=tool.run)
        tool.add_arguments(command)
    return parser


def _run_tool(options: argparse.Namespace) -> int:
    try:
        options.run(options)
    except TreebankError as error:
        line = f"\n    {error.text}" if error.text else ""
        if line and (column := getattr(error, "column", 0)):
            line += f"\n    {'^':>{column}}"
        print(f"espalier: {error}{line}", file=sys.stderr)
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain as it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"espalier: {place}{error.strerror or error}", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    else:
        return 0
    return 1
