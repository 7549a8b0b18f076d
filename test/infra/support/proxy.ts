import { once } from "node:events";
import { createServer, request as forward } from "node:http";

const SECRETS = "arn:aws:secretsmanager:us-east-1:000000000000:secret";

function callOf(request, body) {
  const url = new URL(request.url, "http://127.0.0.1");
  const agent = request.headers["user-agent"] ?? "";
  const [caller, node] = [/app\/zerodiff-(\w+)/, /nodejs#(\d+)/].map((pattern) => pattern.exec(agent)?.[1]);
  const path = decodeURIComponent(url.pathname).slice(1).replace(/\/$/, "");
  const call = { caller, node, method: request.method, path, isList: url.searchParams.has("list-type") };
  const on = (resource, ...actions) => actions.map((action) => ({ action, resource }));
  const object = `arn:aws:s3:::${path}`;
  const target = request.headers["x-amz-target"];
  if (target) return { ...call, needs: on(`${SECRETS}:${JSON.parse(body).SecretId}-AbCdEf`, target.replace(".", ":")) };
  if (call.isList) return { ...call, needs: on(object, "s3:ListBucket") };
  if (url.searchParams.has("delete")) {
    const keys = [...body.toString().matchAll(/<Key>(.*?)<\/Key>/g)];
    return { ...call, needs: keys.flatMap(([, key]) => on(`${object}/${key}`, "s3:DeleteObject")) };
  }
  // Without the right to list the bucket, an absent key would be reported as forbidden.
  const mayList = on(`arn:aws:s3:::${path.split("/")[0]}`, "s3:ListBucket");
  if (request.method === "GET") return { ...call, needs: [...on(object, "s3:GetObject"), ...mayList] };
  const tagging = request.headers["x-amz-tagging"] ? ["s3:PutObjectTagging"] : [];
  return { ...call, needs: on(object, request.method === "PUT" ? "s3:PutObject" : request.method, ...tagging) };
}

const s3Error = (status, code) => (response) =>
  response.writeHead(status).end(`<Error><Code>${code}</Code><Message>Injected</Message></Error>`);

/** Faults that strike before the emulator sees the request. */
const REFUSALS = {
  "slow-down": s3Error(503, "SlowDown"),
  "internal-error": s3Error(500, "InternalError"),
  conflict: s3Error(409, "ConditionalRequestConflict"),
  denied: s3Error(403, "AccessDenied"),
  reset: (response) => response.destroy(),
  hang: () => {},
};

/**
 * Stands between the functions and an emulator on loopback. It records each call with the IAM permissions that it
 * needs, and injects the fault that `faultOf(call)` names: one of the above, `lost-answer` or `cut-body`.
 */
export async function startProxy() {
  const proxy = { calls: [], target: undefined, faultOf: undefined };
  const server = createServer(async (request, response) => {
    const body = await request.toArray().then(Buffer.concat, () => undefined);
    if (!body) return;
    const call = callOf(request, body);
    proxy.calls.push(call);
    const startMs = performance.now();
    response.on("close", () => (call.lastedMs = performance.now() - startMs));
    const fault = await proxy.faultOf?.(call);
    if (fault in REFUSALS) return REFUSALS[fault](response);
    const { expect: _, ...headers } = request.headers;
    forward(proxy.target + request.url, { method: request.method, headers }, async (answer) => {
      const bytes = await answer.toArray().then(Buffer.concat, () => undefined);
      if (!bytes || fault === "lost-answer") return response.destroy();
      response.writeHead(answer.statusCode, answer.headers);
      if (fault === "cut-body") response.write(bytes.subarray(0, bytes.length >> 1), () => response.destroy());
      else response.end(bytes);
    })
      .on("error", () => response.destroy())
      .end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => {
    server.close();
    server.closeAllConnections();
  };
  return Object.assign(proxy, { endpoint: `http://127.0.0.1:${server.address().port}`, stop });
}
