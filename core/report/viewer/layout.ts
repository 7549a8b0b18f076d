import type { Diagnostic } from "../../base/diagnostics.ts";
import type { Page } from "../pages.ts";
import { linkFrom, OVERVIEW_KEY } from "../paths.ts";
import { type Child, element, fill, link } from "./dom.ts";

export function header(kind: Page["kind"], title: string, subtitle: string, links: Child[] = []): Child {
  const home = element("a", { class: "home", href: linkFrom(kind, OVERVIEW_KEY) }, "zerodiff");
  return element("header", {}, element("nav", {}, home, links), element("h1", {}, title), note(subtitle));
}

export const note = (text: Child) => element("p", { class: "note" }, text);

/** Headline figures, each with its label. Those without a value are left out. */
export const tiles = (entries: Record<string, string | undefined>) =>
  element(
    "dl",
    { class: "tiles" },
    Object.entries(entries).map(
      ([label, value]) => value && element("div", {}, element("dt", {}, label), element("dd", {}, value)),
    ),
  );

/** Nothing when it would be empty. */
export function section(title: string, ...cards: Child[]): Child {
  const grid = element("div", { class: "cards" }, cards);
  return grid.hasChildNodes() && element("section", {}, element("h2", {}, title), grid);
}

export const card = (title: string, content: Child, explanation?: string) =>
  element("article", {}, element("h3", {}, title), content, explanation && note(explanation));

export function wide(node: HTMLElement): HTMLElement {
  node.classList.add("wide");
  return node;
}

/** Drawn for the width that it gets, and again when that changes, so that text keeps its size on a phone. */
export function responsive(draw: (widthPx: number) => Child): HTMLElement {
  const box = element("div", { class: "chart" });
  let drawnPx = 0;
  new ResizeObserver(() => {
    if (box.clientWidth === 0 || box.clientWidth === drawnPx) return;
    drawnPx = box.clientWidth;
    // Drawing changes the height, which an observer may not do to its own target within the same frame.
    requestAnimationFrame(() => fill(box, draw(drawnPx)));
  }).observe(box);
  return box;
}

/** A menu, and what `show` makes of the choice. */
export function chooser(label: string, choices: string[], show: (choice: string) => Child, first = choices[0]): Child {
  if (choices.length < 2) return choices.map(show);
  const menu = element(
    "select",
    { "aria-label": label },
    choices.map((choice) => element("option", {}, choice)),
  );
  const shown = element("div", { class: "chosen" }, show(first));
  menu.value = first;
  menu.addEventListener("change", () => fill(shown, show(menu.value)));
  return [element("label", { class: "chooser" }, label, menu), shown];
}

/** By label, the colour. */
export const swatches = (entries: Record<string, string>) =>
  element(
    "div",
    { class: "legend" },
    Object.entries(entries).map(([label, colour]) =>
      element("span", {}, element("i", { style: `background:${colour}` }), label),
    ),
  );

export const messages = (list: readonly (Diagnostic & { about?: Child })[]) =>
  element(
    "ul",
    { class: "messages" },
    list.map(({ about, code, message }) =>
      element("li", {}, about, about && " ", element("code", {}, code), " ", message),
    ),
  );

export const fileList = (names: readonly string[], hrefOf: (name: string) => string) =>
  element(
    "ul",
    { class: "files" },
    names.map((name) => element("li", {}, link(hrefOf(name), name))),
  );
