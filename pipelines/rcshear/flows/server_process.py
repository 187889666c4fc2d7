"""Run Prefect's embedded server until standard input closes, so that it ends with its parent however that ends.

Its one line of output is its port, once it answers.
"""

import gc
import os
import socket
import sys
import threading
import time

_USUAL_PORT = 4200


def _listener(wanted: int) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", wanted))
    except OSError:
        return socket.create_server(("127.0.0.1", 0))


def main(temporary: bool) -> None:
    """A temporary server has no scheduler and no pages."""
    parent = os.dup(1)
    os.dup2(2, 1)
    listener = _listener(0 if temporary else _USUAL_PORT)
    # The pages must ask this server, whichever port it got.
    os.environ["PREFECT_SERVER_UI_API_URL"] = f"http://127.0.0.1:{listener.getsockname()[1]}/api"
    gc.disable()  # nothing is garbage yet, and searching for it slows the start
    import uvicorn
    from prefect.server.api.server import create_app

    app = create_app(ephemeral=temporary, final=True)
    server = uvicorn.Server(uvicorn.Config(app, log_level="error", timeout_graceful_shutdown=2))
    gc.freeze()
    gc.enable()

    def announce() -> None:
        while not server.started:
            time.sleep(0.05)
        os.write(parent, f"{listener.getsockname()[1]}\n".encode())

    def watch() -> None:
        os.read(sys.stdin.fileno(), 1)
        server.should_exit = True
        time.sleep(15)
        os._exit(1)

    for helper in (announce, watch):
        threading.Thread(target=helper, daemon=True).start()
    server.run([listener])
    os._exit(0)  # the database is closed; unloading Prefect would take seconds more


if __name__ == "__main__":
    main(sys.argv[1] == "temporary")
