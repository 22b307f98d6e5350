"""`fcm-lab app`: start the dashboard, from a checkout or from an installed package."""

import os
import runpy
import socket
import sys
from argparse import Namespace
from pathlib import Path
from urllib.parse import urlencode

import fcm_ui
from fcm_core.errors import MAX_SYMBOLS


def run(arguments: Namespace) -> None:
    _check(arguments)
    if arguments.max_symbols is not None:
        os.environ["FCM_LAB_MAX_SYMBOLS"] = str(arguments.max_symbols)
    _choose_course(arguments)
    flags = {
        "server.address": arguments.address,
        "server.port": arguments.port,
        "server.headless": "true" if arguments.headless else None,
        "server.fileWatcherType": "none",
        "server.showEmailPrompt": "false",
        "browser.gatherUsageStats": "false",
        "client.showErrorDetails": "none",
    }
    given = [f"--{name}={value}" for name, value in flags.items() if value is not None]
    sys.argv = ["fcm-lab", "run", str(_script()), *given]
    runpy.run_module("streamlit", run_name="__main__")


def _choose_course(arguments: Namespace) -> None:
    """Read it before the server starts, so that no student meets a faulty lesson."""
    # Only now: the limits are read from the environment on import.
    from fcm_cli import course
    from fcm_ui.lessons import active

    folder = arguments.course or os.environ.get(active.VARIABLE)
    if arguments.files:
        chosen = active.activate(course.of_files(arguments.files))
        links = (f"/overview?{urlencode({'source': name})}" for name in chosen.files)
        print("Every user of this server can see these files:", *links, sep="\n  ", flush=True)
    elif folder:
        print(course.summary(active.activate(course.loaded(Path(folder)))), flush=True)


def _script() -> Path:
    package = Path(fcm_ui.__file__).parent
    installed = package / "dashboard" / "app.py"
    return installed if installed.exists() else package.parent / "app.py"


def _check(arguments: Namespace) -> None:
    """Streamlit would answer these with a traceback."""
    if arguments.files and arguments.course:
        raise SystemExit("fcm-lab: Give files or --course. A course's files go in its folder data.")
    if arguments.max_symbols is not None and not 1 <= arguments.max_symbols <= MAX_SYMBOLS:
        raise SystemExit(f"fcm-lab: --max-symbols must be from 1 to {MAX_SYMBOLS}.")
    try:
        family = socket.AF_INET6 if ":" in arguments.address else socket.AF_INET
        socket.create_server((arguments.address, arguments.port or 0), family=family).close()
    except (OSError, OverflowError) as error:
        where = arguments.address + (f" at port {arguments.port}" if arguments.port else "")
        raise SystemExit(f"fcm-lab: Cannot listen on {where}: {str(error).rstrip('.')}.") from None
