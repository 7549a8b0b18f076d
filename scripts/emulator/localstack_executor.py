"""Starts LocalStack, and lets it run Node functions without Docker.

LocalStack loads an executor only as a Python plugin. This one just passes each call on to function-host.ts.
"""

import json
import os
import subprocess
from functools import partial
from unittest.mock import patch

from localstack.services.lambda_.invocation.lambda_models import InvocationResult
from localstack.services.lambda_.invocation.plugins import RuntimeExecutorPlugin
from localstack.services.lambda_.invocation.runtime_executor import RuntimeExecutor
from localstack.runtime.main import main
from twisted.internet import endpoints


class NodeExecutor(RuntimeExecutor):
    def start(self, env_vars):
        code = self.function_version.config.code.get_unzipped_code_location()
        env = {**os.environ, **{name: str(value) for name, value in env_vars.items()}, "LAMBDA_TASK_ROOT": str(code)}
        command = ["node", os.environ["ZERODIFF_FUNCTION_HOST"]]
        self.spawn = partial(subprocess.Popen, command, env=env, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self.host = self.spawn()

    def invoke(self, payload):
        if self.host.poll() is not None:
            self.host = self.spawn()
        print(json.dumps(payload), file=self.host.stdin, flush=True)
        answer = json.loads(self.host.stdout.readline())
        return InvocationResult(payload["invoke-id"], answer["body"].encode(), answer["failed"], answer["logs"])

    def stop(self):
        self.host.kill()
        self.host.wait()

    def get_address(self):
        return "127.0.0.1"

    def get_logs(self):
        return ""

    get_endpoint_from_executor = get_runtime_endpoint = get_address

    @classmethod
    def prepare_version(cls, function_version):
        function_version.config.code.prepare_for_execution()

    @classmethod
    def cleanup_version(cls, function_version):
        pass


class NodePlugin(RuntimeExecutorPlugin):
    name = "node"

    def load(self, *args, **kwargs):
        return NodeExecutor


if __name__ == "__main__":
    # This module names threading.Lock in an annotation that needs it to be a class, which it is from Python 3.13.
    with patch("threading.Lock", object):
        import localstack.packages.api
    # LocalStack ignores the address in GATEWAY_LISTEN, and would listen on all of them.
    endpoints.TCP4ServerEndpoint = partial(endpoints.TCP4ServerEndpoint, interface="127.0.0.1")
    main()
