"""`cfgls serve`."""

from argparse import Namespace

from cfgls.lsp.main import serve


def run_serve(arguments: Namespace) -> int:
    serve()
