import { createHash } from "node:crypto";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";

export const hash = (algorithm, bytes) => createHash(algorithm).update(bytes).digest("hex");

export const LOGIN_PAGE = `<!DOCTYPE html><html><head><title>Earthdata Login</title></head>
<body><form><input type="password" name="password"></form></body></html>`;

function bucketPage(files, query, { pageSize, pagesByMarker }) {
  const prefix = query.get("prefix");
  const token = query.get("continuation-token");
  const after = (pagesByMarker ? query.get("marker") : token && atob(token.slice(2))) ?? "";
  const isListed = (key) =>
    key.startsWith(prefix) && !(query.has("delimiter") && key.slice(prefix.length).includes("/"));
  const keys = [...files.keys()].filter((key) => isListed(key) && key > after).sort();
  const page = keys.slice(0, pageSize);
  const contents = page.map(
    (key) =>
      `<Contents><Key>${key}</Key><ETag>&quot;${hash("md5", files.get(key))}&quot;</ETag><Size>${files.get(key).length}</Size></Contents>`,
  );
  const isTruncated = keys.length > pageSize;
  // A token is opaque, and holds characters that both XML and a query must escape.
  const next =
    isTruncated && !pagesByMarker ? `<NextContinuationToken>+&amp;${btoa(page.at(-1))}</NextContinuationToken>` : "";
  return `<?xml version="1.0"?><ListBucketResult><IsTruncated>${isTruncated}</IsTruncated>${next}${contents.join("")}</ListBucketResult>`;
}

function indexPage(files, folder, query, { pageSize }) {
  const names = [...files.keys()].filter((key) => key.startsWith(folder)).map((key) => key.slice(folder.length));
  if (names.length === 0) return undefined;
  const start = Number(query.get("start"));
  const links = names.slice(start, start + pageSize).map((name) => `<a class="item" href="${name}">${name}</a>`);
  const next =
    start + pageSize < names.length ? `<a href="?view=all&amp;start=${start + pageSize}" rel="next">more</a>` : "";
  return `<html><title>Index of /${folder}</title><a href="?C=N;O=D">Name</a><a href="../">..</a>${links.join("\n")}${next}</html>`;
}

/** Sends a file, or the range of it that is asked for. With `cutAfter`, the connection breaks after so many bytes. */
export function sendFile({ headers }, response, bytes, cutAfter) {
  const etag = `"${hash("md5", bytes)}"`;
  const start = headers["if-range"] === etag ? Number(/\d+/.exec(headers.range)[0]) : 0;
  const range = start > 0 && { "content-range": `bytes ${start}-${bytes.length - 1}/${bytes.length}` };
  response.writeHead(range ? 206 : 200, { etag, "content-length": bytes.length - start, ...range });
  if (cutAfter === undefined || start + cutAfter >= bytes.length) return response.end(bytes.subarray(start));
  response.write(bytes.subarray(start, start + cutAfter));
  return setTimeout(() => response.destroy(), 100);
}

/**
 * Serves `files`, a map by path that the test may change, on loopback until the test ends: as web folders and as a
 * bucket. `server.intercept(request, response, path)` answers instead, when it returns anything.
 */
export async function serve(files = new Map(), paging = {}) {
  const options = { pageSize: 1000, ...paging };
  const server = { files, requests: [], intercept: () => undefined };
  server.asked = (pattern) => server.requests.filter(({ path }) => pattern.test(path));
  const http = createServer(async (request, response) => {
    const { pathname, searchParams: query } = new URL(request.url, server.url);
    const path = decodeURIComponent(pathname.slice(1));
    server.requests.push({ path, query, headers: request.headers, atMs: Date.now() });
    if (await server.intercept(request, response, path)) return;
    if (files.has(path)) return sendFile(request, response, files.get(path));
    if (query.has("list-type")) return response.end(bucketPage(files, query, options));
    const page = path.endsWith("/") ? indexPage(files, path, query, options) : undefined;
    response.writeHead(page ? 200 : 404).end(page);
  });
  await new Promise((resolve) => http.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void http.close().closeAllConnections());
  server.url = `http://127.0.0.1:${http.address().port}/`;
  return server;
}
