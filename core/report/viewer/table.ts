import { type Child, element, fill, link } from "./dom.ts";

interface TableColumn<Row> {
  heading: string;
  value(row: Row): string | number | null | undefined;
  /** Marks a column of numbers. */
  decimals?: number;
  href?(row: Row): string;
}

const FILTER_FROM_ROWS = 15;

function cellOf<Row>({ value, decimals, href }: TableColumn<Row>, row: Row): HTMLElement {
  const content = value(row) ?? "";
  const text = typeof content === "number" ? content.toFixed(decimals) : content;
  const kind = decimals !== undefined ? "number" : text.length > 40 ? "prose" : undefined;
  return element("td", { class: kind }, href ? link(href(row), text) : text);
}

/** Sorts by any column, and has a filter when it is long. Columns without a value are left out. */
export function table<Row>(rows: readonly Row[], allColumns: readonly TableColumn<Row>[]): Child {
  const columns = allColumns.filter(({ value }) => rows.some((row) => (value(row) ?? "") !== ""));
  const lines = rows.map((row) => ({
    row,
    node: element(
      "tr",
      {},
      columns.map((column) => cellOf(column, row)),
    ),
  }));
  const body = element(
    "tbody",
    {},
    lines.map(({ node }) => node),
  );

  function sortBy({ value }: TableColumn<Row>, heading: HTMLElement): void {
    const sign = heading.ariaSort === "ascending" ? -1 : 1;
    for (const other of headings) other.ariaSort = null;
    heading.ariaSort = sign > 0 ? "ascending" : "descending";
    lines.sort((a, b) => {
      const [first, second] = [value(a.row) ?? "", value(b.row) ?? ""];
      if (first === "" || second === "") return Number(first === "") - Number(second === "");
      return first === second ? 0 : first < second ? -sign : sign;
    });
    fill(
      body,
      lines.map(({ node }) => node),
    );
  }
  const headings = columns.map((column) => {
    const button = element("button", { type: "button" }, column.heading);
    const heading = element(
      "th",
      { scope: "col", class: column.decimals === undefined ? undefined : "number" },
      button,
    );
    button.addEventListener("click", () => sortBy(column, heading));
    return heading;
  });

  const filter = element("input", { type: "search", placeholder: "Filter", "aria-label": "Filter" });
  filter.addEventListener("input", () => {
    for (const { node } of lines) node.hidden = !node.textContent.toLowerCase().includes(filter.value.toLowerCase());
  });
  const whole = element("table", {}, element("thead", {}, element("tr", {}, headings)), body);
  return [rows.length >= FILTER_FROM_ROWS && filter, element("div", { class: "scroll" }, whole)];
}

export const numbers = <Row>(
  heading: string,
  decimals: number,
  value: TableColumn<Row>["value"],
): TableColumn<Row> => ({ heading, decimals, value });

/** A column each for east, north and up. `heading` has `#` where the axis's letter goes. */
export const axisColumns = <Row>(
  heading: string,
  values: (row: Row) => (number | null)[] | undefined,
): TableColumn<Row>[] =>
  [..."ENU"].map((letter, axis) => numbers(heading.replace("#", letter), 1, (row) => values(row)?.[axis]));
