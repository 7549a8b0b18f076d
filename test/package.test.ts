import { execFile, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { isBuiltin } from "node:module";
import { delimiter, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { beforeAll, expect, it } from "vitest";
import { describeIf } from "./support/availability.ts";
import { readJson, scratchFolders } from "./support/cli.ts";

const root = join(import.meta.dirname, "..");
const NOT_COPIED = /^(\.git|\.cache|node_modules|cdk\.out|out)$|\.generated\.ts$|\.tgz$/;

// As in a user's shell: `npm test` adds this checkout's tools and settings, which must not help the installs.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|lifecycle|command|config_local)|GIT_(DIR|INDEX|WORK)|NODE_(ENV|PATH))/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.endsWith(join("node_modules", ".bin")))
    .join(delimiter),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  AWS_ENDPOINT_URL: "http://127.0.0.1:9",
  AWS_ACCESS_KEY_ID: "test",
  AWS_SECRET_ACCESS_KEY: "test",
  AWS_REGION: "us-east-1",
  AWS_EC2_METADATA_DISABLED: "true",
};

const run = async (cwd, command, ...args) => (await promisify(execFile)(command, args, { cwd, env })).stdout;
const zerodiffIn = (project, line) => run(project, join(project, "node_modules/.bin/zerodiff"), ...line.split(" "));
const works = (command, ...args) => spawnSync(command, args, { env, timeout: 60_000 }).status === 0;

const manual = fs.readFileSync(join(root, "docs/library.md"), "utf8");
const examples = [...manual.matchAll(/^```ts\n(.*?)^```$/gms)].map(([, code]) => code);
const mainJob = [...manual.matchAll(/^zerodiff ((?:simulate|run) .*)$/gm)].map(([, line]) => line);

describeIf(
  works("git", "--version") && works("npm", "view", "piscina", "name"),
  "git and an npm registry",
  "the package",
  () => {
    const scratch = scratchFolders();
    let clone;
    let packed;

    async function install(source) {
      const project = scratch();
      fs.writeFileSync(join(project, "package.json"), '{ "type": "module" }');
      await run(project, "npm", "install", source);
      return project;
    }

    /** On threads, which need the worker's file and the pool's package. */
    async function runMainJob(project) {
      await zerodiffIn(project, mainJob[0]);
      await zerodiffIn(project, `${mainJob[1]} --jobs 2`);
    }

    function expectResults(project) {
      expect(readJson(project, "results/summary.json")).toMatchObject({ solved: 3, rejected: 0 });
      expect(readJson(project, "results/2024/061/network/solution.json").stations).toHaveLength(3);
      expect(fs.readFileSync(join(project, "results/index.html"), "utf8")).toContain('"station":"S003"');
    }

    beforeAll(async () => {
      clone = scratch();
      fs.cpSync(root, clone, { recursive: true, filter: (path) => !NOT_COPIED.test(relative(root, path)) });
      const git = (...args) =>
        run(clone, "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", ...args);
      await git("init");
      await git("add", "--all");
      await git("commit", "--no-gpg-sign", "--no-verify", "--message", "All");
      // The tarball takes the build that the tests run on. Git ignores that, so the git URL builds from nothing.
      await run(clone, "npm", "pack", "--ignore-scripts");
      packed = await install(join(clone, `zerodiff-${readJson(root, "package.json").version}.tgz`));
      await runMainJob(packed);
    });

    it("runs the main job when installed from a tarball", () => expectResults(packed));

    it("runs the main job when installed from a git URL", { timeout: 600_000 }, async () => {
      const project = await install(`git+${pathToFileURL(clone)}`);
      await runMainJob(project);
      expectResults(project);
    });

    it("declares each package that its bundles import, and no other", () => {
      const folder = join(packed, "node_modules/zerodiff");
      const { dependencies, peerDependencies } = readJson(folder, "package.json");
      const files = fs
        .readdirSync(join(folder, "dist"), { recursive: true })
        .filter((name) => /^(?!lambdas).*\.(js|ts)$/.test(name));
      const imported = files.flatMap((name) => {
        const imports = fs
          .readFileSync(join(folder, "dist", name), "utf8")
          .matchAll(/(?:^(?:import|export|\}).* from |\b(?:import|require)\()"((?:@[\w-]+\/)?[\w-]+)["/]/gm);
        return [...imports].map(([, name]) => name).filter((name) => !isBuiltin(name));
      });
      expect([...new Set(imported)].sort()).toEqual(Object.keys({ ...dependencies, ...peerDependencies }).sort());
    });

    it("works on folders with neither the CDK nor the AWS SDK, which it loads only for AWS", async () => {
      expect(fs.existsSync(join(packed, "node_modules/aws-cdk-lib"))).toBe(false);
      const sdk = join(packed, "node_modules/@aws-sdk");
      fs.renameSync(sdk, `${sdk}-hidden`);
      try {
        await zerodiffIn(packed, "run --archive sim/archive --out no-sdk --jobs 2");
        await zerodiffIn(packed, "report no-sdk");
        await zerodiffIn(packed, "submit --help");
        await run(packed, process.execPath, "--input-type=module", "--eval", 'import "zerodiff"');
        await expect(zerodiffIn(packed, "report s3://bucket/results")).rejects.toThrow("@aws-sdk/client-s3");
      } finally {
        fs.renameSync(`${sdk}-hidden`, sdk);
      }
    });

    it("exports what it promises and no more, to require as well", async () => {
      const keys = await run(
        packed,
        process.execPath,
        "--input-type=commonjs",
        "--print",
        'Object.keys(require("zerodiff")).join(" ")',
      );
      expect(keys.trim()).toBe("ZerodiffError readBiases readClocks readObservations readOrbits solveStation");
    });

    it("compiles and runs the manual's examples", async () => {
      fs.mkdirSync(join(packed, "node_modules/@types"), { recursive: true });
      for (const name of ["aws-cdk-lib", "constructs", "@types/node"]) {
        fs.symlinkSync(join(root, "node_modules", name), join(packed, "node_modules", name));
      }
      const compile = (...args) =>
        run(
          packed,
          join(root, "node_modules/.bin/tsc"),
          "--strict",
          "--module",
          "nodenext",
          "--target",
          "es2022",
          ...args,
        ).catch(({ stdout }) => stdout);
      const names = examples.map((code, index) => {
        fs.writeFileSync(join(packed, `example-${index}.ts`), code);
        return `example-${index}.ts`;
      });
      expect(await compile("--types", "node", "--skipLibCheck", ...names)).toBe("");
      // The declarations stand by themselves, and are strict enough to refuse a mistake.
      fs.writeFileSync(
        join(packed, "mistake.ts"),
        'import { solveStation } from "zerodiff";\nsolveStation({ observations: "a", products: "b", strategy: { setup: "raw" } });',
      );
      expect((await compile("--noEmit", "mistake.ts")).trim().split("\n")).toEqual([
        expect.stringMatching(/^mistake.ts.*"raw"/),
      ]);

      const printed = [];
      for (const name of names) printed.push(await run(packed, process.execPath, name.replace(".ts", ".js")));
      const [reading, solving, failing] = printed;
      expect(reading).toMatch(
        /^S001.*: 36 epochs of C1C( C\d\w)+\nG01 is 2[67]\d{3} km .*\n[1-9]\d* satellite clocks, [1-9]\d* biases\n$/,
      );
      const position = JSON.parse(/^S001 2024-03-01 (.*)\ntime,x,y,z/.exec(solving)[1]);
      const expected = readJson(packed, "results/2024/061/stations/S001/solution.json").position;
      for (const axis of "xyz") expect(Math.abs(position[axis] - expected[axis])).toBeLessThan(0.2);
      expect(failing).toBe("path-not-found\n");

      const resources = Object.values(readJson(packed, "cdk.out/Geodesy.template.json").Resources);
      expect(resources.filter(({ Type }) => Type === "AWS::StepFunctions::StateMachine")).toHaveLength(1);
      const assets = fs
        .readdirSync(join(packed, "cdk.out"))
        .filter((name) => fs.existsSync(join(packed, "cdk.out", name, "index.js")));
      expect(assets).toHaveLength(fs.readdirSync(join(root, "lambdas/handlers")).length);
    });
  },
);
