// Usage: npm run reproduce -- [EXPERIMENT…] [--smoke] [--write]
import { readFileSync, writeFileSync } from "node:fs";
import { Argument, Command, Option } from "commander";
import { bastine } from "./bastine.js";
import type { Experiment } from "./experiment.js";
import { gayer } from "./gayer.js";
import { replaceMarked, toMarkdown } from "./markdown.js";
import { mccormack } from "./mccormack.js";
import { qiao } from "./qiao.js";
import { you } from "./you.js";

/** Each name also marks the place of its tables in the page. */
const EXPERIMENTS: Readonly<Record<string, Experiment>> = { mccormack, bastine, gayer, you, qiao };
const PAGE = new URL("../../docs/reproduction.md", import.meta.url);

const program = new Command("npm run reproduce --")
  .addArgument(new Argument("[experiments...]", "all by default").choices(Object.keys(EXPERIMENTS)))
  .option("--smoke", "one short trial of each, only to see that the experiments work")
  .addOption(new Option("--write", "also put the tables into docs/reproduction.md").conflicts("smoke"))
  .parse();
const { smoke = false, write = false } = program.opts<{ smoke?: boolean; write?: boolean }>();

if (smoke) console.log("Smoke run: these figures mean nothing.\n");
for (const name of program.args.length > 0 ? program.args : Object.keys(EXPERIMENTS)) {
  console.log(`## ${name}\n`);
  const tables = toMarkdown(EXPERIMENTS[name]({ smoke }));
  console.log(`${tables}\n`);
  if (write) writeFileSync(PAGE, replaceMarked(readFileSync(PAGE, "utf8"), name, tables));
}
