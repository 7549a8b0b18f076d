import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { createFolderStore } from "../../cli/folder-store.ts";
import { listAll } from "../../core/pipeline/records.ts";
import { scratchFolders } from "../support/cli.ts";

vi.mock("node:fs", async (original) => {
  const real = await original();
  return { ...real, writeFileSync: vi.fn(real.writeFileSync) };
});

const newFolder = scratchFolders();
const bytes = (text) => Buffer.from(text);
const keysOf = async (entries) => (await entries).map(({ key }) => key);

async function storeWith(keys) {
  const store = createFolderStore(newFolder());
  for (const key of keys) await store.put(key, bytes(key));
  return store;
}

describe("the folder store", () => {
  it("lists in the order of S3, and resumes behind any key", async () => {
    const keys = ["a-b", "a.txt", "a/b/c", "a/d", "a0", "b/a"];
    const store = await storeWith(keys.toReversed());
    expect(await keysOf(listAll(store, ""))).toEqual(keys);
    expect(await keysOf(listAll(store, "a/"))).toEqual(["a/b/c", "a/d"]);
    expect(await keysOf(listAll(store, "none/"))).toEqual([]);
    for (const [index, after] of keys.entries()) {
      expect(await keysOf(listAll({ list: () => store.list("", after) }, ""))).toEqual(keys.slice(index + 1));
    }
  });

  it("follows links, but not in circles or to nowhere", async () => {
    const [store, other] = [await storeWith(["real/a"]), await storeWith(["b"])];
    fs.symlinkSync(other.location, join(store.location, "linked"));
    fs.symlinkSync(store.location, join(store.location, "real/circle"));
    fs.symlinkSync("nowhere", join(store.location, "broken"));
    expect(await keysOf(listAll(store, ""))).toEqual(["linked/b", "real/a"]);
  });

  it("gives new content a new version, though size and modification time stay", async () => {
    const store = await storeWith(["a"]);
    const versionWith = async (text) => {
      fs.writeFileSync(join(store.location, "a"), text);
      fs.utimesSync(join(store.location, "a"), 1e9, 1e9);
      await new Promise((resolve) => setTimeout(resolve, 20));
      return (await listAll(store, ""))[0].version;
    };
    expect(await versionWith("x")).not.toBe(await versionWith("y"));
  });

  it("lets the event loop turn in a chain of reads, so that zlib frees its buffers", async () => {
    const store = await storeWith(["a"]);
    const pending = vi.fn();
    process.nextTick(pending);
    await store.get("a");
    expect(pending).toHaveBeenCalled();
  });

  it("creates a key only once", async () => {
    const store = await storeWith([]);
    expect([await store.create("a", bytes("1")), await store.create("a", bytes("2"))]).toEqual([true, false]);
    expect([String(await store.get("a")), await store.get("b"), await store.get("a/b")]).toEqual([
      "1",
      undefined,
      undefined,
    ]);
  });

  it("refuses a key that leads out of it", async () => {
    const store = await storeWith([]);
    await expect(store.put("a/../../b", bytes(""))).rejects.toThrow("leads out");
    await expect(store.replaceFolder("a/", [{ name: "../../b", bytes: bytes("") }])).rejects.toThrow("leads out");
  });

  it("replaces a folder whole, or leaves it as it was when the disk is full", async () => {
    const store = await storeWith(["day/old"]);
    const files = ["a", "b"].map((name) => ({ name, bytes: bytes(name) }));
    const write = fs.writeFileSync.getMockImplementation();
    fs.writeFileSync.mockImplementationOnce(write).mockImplementationOnce(() => {
      throw Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
    });
    await expect(store.replaceFolder("day/", files)).rejects.toMatchObject({ code: "disk-full" });
    expect(await keysOf(listAll(store, ""))).toEqual(["day/old"]);
    await store.replaceFolder("day/", files);
    expect(await keysOf(listAll(store, ""))).toEqual(["day/a", "day/b"]);
    expect(fs.readdirSync(join(store.location, ".zerodiff/staging"))).toEqual([]);
  });
});
