"""The `rcshear` command. Each command imports what it needs when it runs, so that `--help` is quick."""

import gc
import io
import sys
import traceback
from typing import Annotated, NoReturn

import typer

from ..base.errors import RcshearError
from ..base.version import __version__
from . import calibrate, checking, explain, study, tools
from .language import LANGUAGE, t
from .tuning import tune_process

app = typer.Typer(
    help="Shear, bond and flexure checks of reinforced-concrete members. "
    "Results support an engineer's judgement; they are no code approval.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _version(asked: bool) -> None:
    if asked:
        print(f"rcshear {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


app.command()(checking.check)
app.command()(checking.run)
app.command()(checking.serve)
app.command()(explain.explain)
app.command()(tools.methods)
app.command()(tools.design)
app.command()(calibrate.calibrate)
app.command()(study.study)
app.command()(tools.template)
app.command()(tools.example)
app.command("import")(tools.import_model)


def _fail(message: str) -> NoReturn:
    from .terminal import say

    say(t("error: {}", "エラー：{}", message), "red", stderr=True)
    sys.exit(2)


def main() -> None:
    """Only a `--fail-on` condition exits with 1, since a nightly gate reads that as a finding."""
    tune_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a cp932 console lacks some characters
    try:
        app(prog_name="rcshear")
    except (RcshearError, OSError) as error:
        from ..base.storage import cause

        name = getattr(error, "filename", None)
        _fail((cause(error).after(name) if name else cause(error)).say(LANGUAGE.get()))
    except SystemExit as stop:
        if stop.code in (0, None, 130) or isinstance(stop, checking.GateExit):
            raise
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
    except BaseException:
        traceback.print_exc()
        _fail(t("rcshear met an error that it did not expect; see above", "想定外のエラーです。上記を参照してください"))
    finally:
        gc.freeze()  # or the interpreter searches every module for garbage as it exits
