"""`mceliece` itself."""

from __future__ import annotations

import signal
from typing import Any

import click

import mceliece
from mceliece_cli.commands.age import age
from mceliece_cli.commands.bench import bench
from mceliece_cli.commands.files import decrypt, encrypt
from mceliece_cli.commands.inspect import inspect
from mceliece_cli.commands.kat import kat
from mceliece_cli.commands.kem import decap, encap
from mceliece_cli.commands.keys import convert, keygen, pubkey
from mceliece_cli.commands.params import params
from mceliece_cli.outputs import print_line
from mceliece_cli.signals import Interrupted


class _Root(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        """Keep the order in which people need them."""
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            # click would make this status 1, which scripts could not tell from a failure.
            raise Interrupted(signal.SIGPIPE) from None


def _show_version(context: click.Context, _option: click.Parameter, wanted: bool) -> None:
    if wanted and not context.resilient_parsing:
        print_line(f"mceliece {mceliece.__version__} ({mceliece.backend()} back end)")
        context.exit()


@click.group(
    cls=_Root,
    commands=[keygen, encrypt, decrypt, pubkey, convert, inspect, encap, decap, age, params, kat, bench],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version and the back end.",
)
def root() -> None:
    """Encrypt files and exchange keys with Classic McEliece.

    \b
    Example:
      mceliece keygen -o alice
      mceliece encrypt -r alice.pub -o report.pdf.age report.pdf
      mceliece decrypt -i alice.key -o copy.pdf report.pdf.age
    """
