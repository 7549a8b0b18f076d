import { once } from "node:events";
import { createServer } from "node:http";
import { S3Client } from "@aws-sdk/client-s3";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { listAll } from "../../core/pipeline/records.ts";
import { createS3Store } from "../../lambdas/s3-store.ts";

// What emulators never answer by themselves. The end-to-end suite covers the ordinary calls.
describe("the S3 store", () => {
  let answers = [];
  let requests = [];
  let store: ReturnType<typeof createS3Store>;
  const server = createServer(async (request, response) => {
    requests.push({
      url: request.url,
      headers: request.headers,
      body: Buffer.concat(await request.toArray()).toString(),
    });
    const [status, body] = answers.shift();
    response.writeHead(status).end(body);
  });
  const error = (status, code) => [status, `<Error><Code>${code}</Code><Message>No</Message></Error>`];
  const given = (...list) => {
    [answers, requests] = [list, []];
  };
  const bytes = Buffer.from("content");

  beforeAll(async () => {
    await once(server.listen(0, "127.0.0.1"), "listening");
    const client = new S3Client({
      endpoint: `http://127.0.0.1:${server.address().port}`,
      region: "us-east-1",
      credentials: { accessKeyId: "test", secretAccessKey: "test" },
    });
    store = createS3Store("s3://bucket/some//prefix", { client });
  });
  afterAll(() => server.close().closeAllConnections());

  it("follows pages, and passes over folder marks", async () => {
    const entry = (key) => `<Contents><Key>some/prefix/${key}</Key><Size>3</Size><ETag>"e"</ETag></Contents>`;
    const page = (content) => [200, `<ListBucketResult>${content}</ListBucketResult>`];
    given(page(`${entry("a/")}${entry("a/1")}<NextContinuationToken>more</NextContinuationToken>`), page(entry("a/2")));
    expect(await listAll(store, "a/")).toEqual(["a/1", "a/2"].map((key) => ({ key, size: 3, version: "e" })));
    expect(requests[1].url).toContain("continuation-token=more");
  });

  it("tells an absent key from an absent bucket and from a forbidden key", async () => {
    given(error(404, "NoSuchKey"), error(404, "NoSuchBucket"), error(403, "AccessDenied"));
    expect(await store.get("a")).toBeUndefined();
    await expect(store.get("a")).rejects.toThrow(/^s3:\/\/bucket\/some\/prefix\/a: NoSuchBucket/);
    await expect(store.get("a")).rejects.toMatchObject({ code: "s3-refused" });
  });

  it("repeats a conditional write that meets a race, and reports who won", async () => {
    const race = error(409, "ConditionalRequestConflict");
    given(race, [200, ""], race, error(412, "PreconditionFailed"));
    expect([await store.create("a", bytes), await store.create("a", bytes)]).toEqual([true, false]);
    expect(requests.map(({ headers }) => headers["if-none-match"])).toEqual(["*", "*", "*", "*"]);
  });

  it("deletes in thousands, and does not overlook a key that failed", async () => {
    const result = (code) => [
      200,
      `<DeleteResult>${code ? `<Error><Key>k</Key><Code>${code}</Code></Error>` : ""}</DeleteResult>`,
    ];
    given(result(), result("InternalError"), result());
    await store.remove(Array.from({ length: 1001 }, (_, index) => `${index}`));
    expect(requests.map(({ body }) => body.split("<Key>").length - 1)).toEqual([1000, 1, 1]);
    given(result("AccessDenied"));
    await expect(store.remove(["k"])).rejects.toMatchObject({ code: "s3-refused" });
  });

  it("lets a browser show the report", async () => {
    given([200, ""]);
    await store.put("index.html", bytes);
    expect(requests[0].headers["content-type"]).toBe("text/html; charset=utf-8");
  });

  it.each(["s3://", "s3://UPPER/x", "s3://bucket/a/../b"])("refuses %s", (url) => {
    expect(() => createS3Store(url)).toThrow(/not of the form/);
  });
});
