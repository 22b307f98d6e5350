"""`fcm-lab app`: start the dashboard, from a checkout or from an installed package."""

import os
import runpy
import socket
import sys
from argparse import Namespace
from pathlib import Path

import fcm_ui
from fcm_core.errors import MAX_SYMBOLS


def run(arguments: Namespace) -> None:
    _check(arguments)
    if arguments.max_symbols is not None:
        os.environ["FCM_LAB_MAX_SYMBOLS"] = str(arguments.max_symbols)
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


def _script() -> Path:
    package = Path(fcm_ui.__file__).parent
    installed = package / "dashboard" / "app.py"
    return installed if installed.exists() else package.parent / "app.py"


def _check(arguments: Namespace) -> None:
    """Streamlit would answer these with a traceback."""
    if arguments.max_symbols is not None and not 1 <= arguments.max_symbols <= MAX_SYMBOLS:
        raise SystemExit(f"fcm-lab: --max-symbols must be from 1 to {MAX_SYMBOLS}.")
    try:
        family = socket.AF_INET6 if ":" in arguments.address else socket.AF_INET
        socket.create_server((arguments.address, arguments.port or 0), family=family).close()
    except (OSError, OverflowError) as error:
        where = arguments.address + (f" at port {arguments.port}" if arguments.port else "")
        raise SystemExit(f"fcm-lab: Cannot listen on {where}: {str(error).rstrip('.')}.") from None
