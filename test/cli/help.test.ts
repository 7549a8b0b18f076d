import { expect, it } from "vitest";
import { zerodiff } from "../support/cli.ts";

/** The help of a command and of all commands under it, by their words. */
async function helpsUnder(words) {
  const { status, stdout } = await zerodiff([...words, "--help"]);
  expect(status).toBe(0);
  const listing = /^Commands:\n((?:.+\n)+)/m.exec(stdout)?.[1] ?? "";
  const names = [...listing.matchAll(/^ {2}([a-z][\w-]*)/gm)].map(([, name]) => name).filter((name) => name !== "help");
  const helps = [[words, stdout]];
  for (const name of names) helps.push(...(await helpsUnder([...words, name])));
  return helps;
}

it("shows examples of itself in every command's help", async () => {
  const helps = await helpsUnder([]);
  expect(helps.map(([words]) => words.join(" "))).toEqual(expect.arrayContaining(["run", "ppp", "report", "submit"]));
  for (const [words, text] of helps) {
    const command = ["zerodiff", ...words].join(" ");
    expect.soft(text.split(/^Examples?:$/m)[1] ?? "", command).toContain(`${command} `);
  }
});
