"""Runs one workload of one peer. harness/peers.mjs has the protocol.

The work is a function of the input. It returns a function that gives its output, which is not timed.
"""

import importlib
import json
import sys
from types import SimpleNamespace


def send(message):
    print("@bench", json.dumps(message), flush=True)
    sys.stdin.readline()


module = importlib.import_module(sys.argv[1])
args = SimpleNamespace(**json.loads(sys.argv[3]))
if hasattr(module, "start"):
    module.start(args)
send("ready")
output = getattr(module, sys.argv[2])(args)
send("done")
send(output())
