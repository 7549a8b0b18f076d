import { expect, it } from "vitest";
import { FUNCTION_NAMES } from "../../../lambdas/deployment.ts";
import { parseS3Url } from "../../../lambdas/s3-url.ts";
import { allows, grantsOf } from "../support/template.ts";

/** Emulators enforce no IAM, so the calls that the functions made in all cases before are held against the template. */
export function permissionCases(cloud) {
  const needsOf = (name) => cloud.proxy.calls.filter(({ caller }) => caller === name).flatMap(({ needs }) => needs);
  const grantsTo = (name) => grantsOf(cloud.stack.template, name, parseS3Url(cloud.stack.Results).bucket);

  it("knows the caller of every call", () => {
    expect(new Set(cloud.proxy.calls.map(({ caller }) => caller))).toEqual(new Set(FUNCTION_NAMES));
  });

  it.each(FUNCTION_NAMES)("allow every call that %s made", (name) => {
    const grants = grantsTo(name);
    expect(needsOf(name).filter((need) => !grants.some((grant) => allows(grant, need)))).toEqual([]);
  });

  it.each(FUNCTION_NAMES)("allow %s nothing that it did not use, but its log", (name) => {
    const needs = needsOf(name);
    const unused = grantsTo(name).filter((grant) => !needs.some((need) => allows(grant, need)));
    expect(unused.map(({ action }) => action).sort()).toEqual(["logs:CreateLogStream", "logs:PutLogEvents"]);
  });
}
