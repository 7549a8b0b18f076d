import { PAGE_SCHEMA, type Page } from "./pages.ts";
import { linkFrom, VIEWER_KEY } from "./paths.ts";

// A page is its data and a script that draws it. The data are inside because a browser lets a page from a folder
// load scripts, but not fetch files.

const DATA_START = '<script type="application/json" id="page">';

const escaped = (text: string) => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

function titleOf(page: Page): string {
  if (page.kind === "overview") return "Overview";
  return ["station" in page ? page.station : [], "date" in page ? page.date : []].flat().join(" ");
}

/** With `viewer`, the page holds that script itself, and works as a lone file. */
export function writePage(page: Page, viewer?: string): Uint8Array {
  const title = escaped(titleOf(page));
  const data = JSON.stringify({ schema: PAGE_SCHEMA, ...page }).replaceAll("<", "\\u003c");
  return Buffer.from(`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title} · zerodiff</title>
</head>
<body>
<main><h1>${title}</h1><p>This page needs JavaScript and the file ${VIEWER_KEY}, which <code>zerodiff report</code> writes.</p></main>
${DATA_START}${data}</script>
${viewer ? `<script>${viewer}` : `<script src="${linkFrom(page.kind, VIEWER_KEY)}">`}</script>
</body>
</html>
`);
}

/** Undefined when the page is absent, damaged or of another schema: it is then made anew. */
export function readPage<P extends Page>(kind: P["kind"], bytes: Uint8Array | undefined): P | undefined {
  const html = new TextDecoder().decode(bytes);
  const start = html.indexOf(DATA_START) + DATA_START.length;
  try {
    const page = JSON.parse(html.slice(start, html.indexOf("</script>", start)));
    return page.schema === PAGE_SCHEMA && page.kind === kind ? page : undefined;
  } catch {
    return undefined;
  }
}
