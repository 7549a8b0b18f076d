import { ZerodiffError } from "../../base/diagnostics.ts";
import type { Client } from "./client.ts";
import { addressOf } from "./transfer.ts";

export interface Checksum {
  algorithm: "md5" | "sha256" | "sha512";
  hex: string;
}

export interface Listed {
  name: string;
  url: URL;
  size?: number;
  checksum?: Checksum;
}

const MAX_PAGES = 1000;
/** A listed name becomes a file's name in the archive. */
const FILE_NAME = /^\w[\w.+-]{0,200}$/;
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

const textOf = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
const withoutEntities = (text: string) =>
  text.replace(/&(?:#(\d{2,3})|(\w+));/g, (all, code, name) =>
    code ? String.fromCharCode(Number(code)) : (ENTITIES[name] ?? all),
  );

const unusable = (cause: string, url: URL) => new ZerodiffError("source-refused", cause, { file: addressOf(url) });

/** Follows `read` from page to page. A web folder that is absent is not there yet; a bucket answers for any prefix. */
async function allPages(client: Client, first: URL, read: (text: string, url: URL) => [Listed[], URL | undefined]) {
  const pages = new Map<string, Listed[]>();
  for (let url: URL | undefined = first; url; ) {
    if (pages.has(url.href) || pages.size === MAX_PAGES) throw unusable("the pages of the listing never end", first);
    const answer = await client(url);
    if (!answer && pages.size === 0 && !first.searchParams.has("list-type")) return [];
    if (!answer)
      throw unusable(pages.size === 0 ? "there is no such bucket" : "a page of the listing is absent", first);
    const [files, next] = read(textOf(answer.bytes), answer.url);
    pages.set(url.href, files);
    url = next;
  }
  return [...pages.values()].flat().filter(({ name }) => FILE_NAME.test(name));
}

/** The files that a folder's web page links to. Links that lead out of the folder are passed over. */
export function listIndex(client: Client, folder: URL): Promise<Listed[]> {
  return allPages(client, folder, (html, page) => {
    const names = new Set<string>();
    const here = new URL(".", page);
    let next: URL | undefined;
    for (const [tag] of html.matchAll(/<(?:a|link)\s[^<>]*>/gi)) {
      const href = withoutEntities(/\shref\s*=\s*["']?([^"'\s>]+)/i.exec(tag)?.[1] ?? "");
      const url = URL.canParse(href, page.href) ? new URL(href, page) : undefined;
      if (!url?.href.startsWith(here.href)) continue;
      if (/\srel\s*=\s*["']?next\b/i.test(tag)) next = url;
      else names.add(url.pathname.slice(here.pathname.length));
    }
    const files = [...names].filter((name) => FILE_NAME.test(name));
    if (files.length === 0 && !/Index of|Directory listing|Parent Directory|href=["']?\.\./i.test(html)) {
      throw unusable("the answer is no listing of a folder", folder);
    }
    return [files.map((name) => ({ name, url: new URL(name, folder) })), next];
  });
}

function element(xml: string, name: string): string | undefined {
  const text = new RegExp(`<${name}>([^<]*)</${name}>`).exec(xml)?.[1];
  return text && withoutEntities(text);
}

/** S3's ListObjectsV2, unsigned. `path` ends in `/`, or in `/**` for any depth. */
export function listBucket(client: Client, bucket: URL, path: string): Promise<Listed[]> {
  const query = { "list-type": "2", prefix: path.replace("**", ""), ...(path.endsWith("/") && { delimiter: "/" }) };
  const pageAt = (place = {}) => new URL(`?${new URLSearchParams({ ...query, ...place })}`, bucket);
  return allPages(client, pageAt(), (xml) => {
    if (!xml.includes("</ListBucketResult>")) throw unusable(`the answer is no listing of ${path} in a bucket`, bucket);
    const objects = xml.split("<Contents>").slice(1);
    const files = objects.map((object): Listed => {
      const parts = (element(object, "Key") ?? "").split("/");
      // The tag of an object that anyone may read is its MD5, unless it was uploaded in parts, which adds a suffix.
      const hex = /^"?([0-9a-f]{32})"?$/.exec(element(object, "ETag") ?? "")?.[1];
      return {
        name: parts[parts.length - 1],
        url: new URL(`./${parts.map(encodeURIComponent).join("/")}`, bucket),
        size: Number(element(object, "Size")) || undefined,
        checksum: hex ? { algorithm: "md5", hex } : undefined,
      };
    });
    if (element(xml, "IsTruncated") !== "true") return [files, undefined];
    // Some stores other than Amazon's answer in the first version of the call, which pages by the last key.
    const token = element(xml, "NextContinuationToken");
    const marker = element(xml, "NextMarker") ?? element(objects.at(-1) ?? "", "Key") ?? "";
    return [files, pageAt(token ? { "continuation-token": token } : { marker })];
  });
}

/** The checksums that a folder publishes beside its files, by file name, in the format of `sha512sum`. */
export async function readChecksums(client: Client, files: readonly Listed[]): Promise<Map<string, Checksum>> {
  for (const algorithm of ["sha512", "sha256", "md5"] as const) {
    const list = files.find(({ name }) => name === `${algorithm.toUpperCase()}SUMS`);
    const answer = list && (await client(list.url));
    if (!answer) continue;
    const lines = textOf(answer.bytes).matchAll(/^([0-9a-f]{32,128}) +\*?(?:\S*\/)?(\S+)\s*$/gim);
    return new Map(Array.from(lines, ([, hex, name]) => [name, { algorithm, hex: hex.toLowerCase() }]));
  }
  return new Map();
}
