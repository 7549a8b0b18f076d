import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, it } from "vitest";
import { hash, sendFile, serve } from "../support/archive-server.ts";
import { readJson, resultHashes, scratchFolders, start, zerodiff } from "../support/cli.ts";
import { tinyArchive } from "../support/pipeline.ts";

const scratch = scratchFolders();
const files = () => tinyArchive({ days: 1, extras: [] });
const ingestArgs = (archive, ...sources) => [
  "ingest",
  "--archive",
  archive,
  "--from",
  "2024-061",
  "--source",
  ...sources,
];

/** The simulated files as CDDIS lays them out, behind a token, with the antennas in a folder. */
async function publish() {
  const [server, folder] = [await serve(), join(scratch(), "my tables")];
  mkdirSync(folder);
  for (const [name, bytes] of files()) {
    if (name.startsWith("simulated")) writeFileSync(join(folder, name), bytes);
    else server.files.set(name.includes("_MO.") ? `data/daily/2024/061/24d/${name}` : `products/2303/${name}`, bytes);
  }
  const env = { ...process.env, EARTHDATA_TOKEN: "dummy-token", EARTHDATA_ORIGIN: server.url };
  return { server, folder, env };
}

it("resumes after a kill, and leaves the original files in an archive that runs", async () => {
  const [{ server, folder, env }, archive, out] = [await publish(), scratch(), scratch()];
  const args = [...ingestArgs(archive, `cddis=${server.url}`, folder), "--concurrency", "1"];
  const first = start(args, { env });
  server.intercept = (request, response, path) => {
    if (request.headers.authorization !== "Bearer dummy-token") return response.writeHead(401).end();
    if (!path.includes("S002") || first.child.killed) return false;
    sendFile(request, response, server.files.get(path), 500);
    return first.child.kill("SIGKILL");
  };
  expect((await first.ended).signal).toBe("SIGKILL");

  const second = await zerodiff([...args, "--json"], { env });
  expect(JSON.parse(second.stdout)).toMatchObject({ fetched: 2, present: files().size - 2, missing: 0, failed: 0 });
  expect(second.stderr).not.toContain("dummy-token");
  const stored = Object.entries(resultHashes(archive)).map(([path, digest]) => [basename(path), digest]);
  expect(new Map(stored)).toEqual(new Map([...files()].map(([name, bytes]) => [name, hash("sha256", bytes)])));
  expect(await zerodiff(["run", "--archive", archive, "--out", out, "--jobs", "1"])).toMatchObject({ status: 0 });
  expect(readJson(out, "2024/061/stations/S002/solution.json").status).toBe("solved");
});

it("ends with 0 for a missing file, 1 for a failed one and 2 for wrong usage", async () => {
  const [{ server, env }, archive] = [await publish(), join(scratch(), "archive")];
  const args = [...ingestArgs(archive, `cddis=${server.url}`), "--only", "observations", "--stations", "S001,LATE"];
  const dry = await zerodiff([...args, "--dry-run"], { env });
  expect(dry).toMatchObject({ status: 0, stdout: "1 to fetch, 0 already there, 1 missing, 0 failed\n" });
  expect(existsSync(archive)).toBe(false);
  server.intercept = (_, response) => response.writeHead(401).end();
  expect(await zerodiff(args, { env })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("[login-required]"),
  });
  expect(await zerodiff(ingestArgs(archive, join(archive, "absent")))).toMatchObject({ status: 2 });
});
