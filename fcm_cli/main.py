"""Parse the command, run it, and turn any failure into one line on stderr."""

import importlib
import io
import os
import sys

from fcm_cli import wildcards
from fcm_cli.arguments import parser


def main(argv: list[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")  # α is not in every code page
    words = sys.argv[1:] if argv is None else argv
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words = ["app", *words]
    arguments = parser().parse_args(words)
    try:
        wildcards.expand(arguments)
        # Imported only now, so that --help does not wait for numba.
        importlib.import_module(f"fcm_cli.{arguments.command}").run(arguments)
        sys.stdout.flush()
    except KeyboardInterrupt:
        return _fail("Stopped.", 130)
    except BrokenPipeError:  # the reader, such as `head`, has all that it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}." if error.filename else str(error))
    except MemoryError:
        return _fail("There is not enough memory for this sequence.")
    except ValueError as error:
        from fcm_core.errors import InputError

        if not isinstance(error, InputError):
            raise
        option = None if error.advice else getattr(error, "option", None)  # advice has its flags
        return _fail(f"{error} See --{option.replace('_', '-')}." if option else str(error))
    return 0


def _fail(message: str, status: int = 1) -> int:
    print(f"fcm-lab: {printable(message)}", file=sys.stderr)
    return status


def printable(text: str) -> str:
    """Keep a file's text from breaking a line or steering the terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
