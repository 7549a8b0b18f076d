// Text from the results reaches the page only as text nodes and attribute values, never as markup.

export type Child = Node | string | false | undefined | Child[];
type Attributes = Record<string, string | number | undefined>;

const nodesOf = (child: Child): (Node | string)[] =>
  Array.isArray(child) ? child.flatMap(nodesOf) : child ? [child] : [];

export const fill = (parent: Element, ...children: Child[]): void => parent.replaceChildren(...nodesOf(children));

function completed<E extends Element>(node: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) node.setAttribute(name, String(value));
  fill(node, children);
  return node;
}

export const element = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) => completed(document.createElement(tag), attributes, children);

export const svg = (tag: string, attributes: Attributes = {}, ...children: Child[]) =>
  completed(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const link = (href: string, text: string) => element("a", { href }, text);
