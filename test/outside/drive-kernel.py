"""Drives the kernel with Jupyter's own client, and prints what came of each step as JSON.

A step is {"code": ...}, with "interruptOn" to interrupt it once that file exists, or a list of
such steps to send all at once, as "Run All" does. Its "options" go to the client's `execute`, or
to the method that "request" names. With "pingOn", the heartbeat is tried once that file exists, and
the file is then removed. With "printsOn", that file is made once the step is done, and the next text
from any cell is awaited.
"""
import json
import os
import sys
import time

import zmq
from jupyter_client.manager import start_new_kernel

manager, client = start_new_kernel(kernel_name="tslab", startup_timeout=120)


def wait_for(path):
    deadline = time.time() + 120
    while not os.path.exists(path) and time.time() < deadline:
        time.sleep(0.05)


def ping():
    with zmq.Context.instance().socket(zmq.REQ) as socket:
        socket.connect(f"tcp://{manager.ip}:{manager.hb_port}")
        socket.send(b"ping")
        assert socket.poll(30_000), "The heartbeat has stalled."


def follow(request, step):
    outputs = []
    if "interruptOn" in step:
        wait_for(step["interruptOn"])
        manager.interrupt_kernel()
    if "pingOn" in step:
        wait_for(step["pingOn"])
        ping()
        os.remove(step["pingOn"])
    while True:
        message = client.get_iopub_msg(timeout=120)
        kind, content = message["msg_type"], message["content"]
        assert message["header"]["session"] != client.session.session
        if message["parent_header"].get("msg_id") != request or kind == "execute_input":
            continue
        if kind == "status":
            if content["execution_state"] == "idle":
                break
            continue
        outputs.append({"type": kind, **content})
    if "printsOn" in step:
        open(step["printsOn"], "w").close()
        while (message := client.get_iopub_msg(timeout=30))["msg_type"] != "stream":
            pass
        outputs.append({"type": "stream", **message["content"]})
    return outputs


def reply_to(request):
    while True:
        message = client.get_shell_msg(timeout=120)
        if message["parent_header"]["msg_id"] == request:
            return message["content"]


def run(steps):
    send = lambda step: getattr(client, step.get("request", "execute"))
    requests = [send(step)(step["code"], **step.get("options", {})) for step in steps]
    # An aborted request is idle only after those before it, so they can be followed in order.
    outputs = [follow(request, step) for request, step in zip(requests, steps)]
    return [{"outputs": own, **reply_to(request)} for own, request in zip(outputs, requests)]


try:
    results = [result for step in json.load(sys.stdin) for result in run(step if isinstance(step, list) else [step])]
    print(json.dumps(results))
finally:
    manager.shutdown_kernel()
