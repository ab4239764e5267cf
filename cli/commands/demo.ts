import type { Command } from "commander";

const EXAMPLES = `
Example:
  parambi demo -o demo    writes demo/parambi-demo.wav and demo/parambi-demo.ambix5.wav`;

export function addDemoCommand(program: Command): void {
  program
    .command("demo")
    .description("simulate a recording, encode it, and print the true directions beside those found")
    .option("-o, --output <folder>", "where to write; the files of an earlier demo are replaced", "demo")
    .addHelpText("after", EXAMPLES)
    .action(async ({ output }: { output: string }) => (await import("../demo.js")).runDemo(output));
}
