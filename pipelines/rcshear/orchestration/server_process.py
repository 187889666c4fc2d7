"""Run Prefect's embedded server until standard input closes, so that it ends with its parent however that ends."""

import gc
import os
import sys
import threading


def main(port: int, temporary: bool) -> None:
    """A temporary server has no scheduler and no pages."""
    gc.disable()  # nothing is garbage yet, and searching for it slows the start
    import uvicorn
    from prefect.server.api.server import create_app

    server = uvicorn.Server(
        uvicorn.Config(
            create_app(ephemeral=temporary, final=True),
            host="127.0.0.1",
            port=port,
            log_level="error",
            timeout_graceful_shutdown=2,
        )
    )

    gc.freeze()
    gc.enable()

    def watch() -> None:
        os.read(sys.stdin.fileno(), 1)
        server.should_exit = True
        threading.Event().wait(15)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
    server.run()
    os._exit(0)  # the database is closed; unloading Prefect would take seconds more


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2] == "temporary")
