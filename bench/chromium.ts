// Starts the Chromium that is installed, for a benchmark or a browser test.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
/** Playwright itself turns off the browser's background traffic. */
const FLAGS = ["--disable-gpu", "--disable-quic"];

export function launchChromium(args: readonly string[] = []): Promise<Browser> {
  const { CHROMIUM, PATH = "" } = process.env;
  const onPath = (name: string): string[] => PATH.split(delimiter).map((folder) => join(folder, name));
  const executablePath = (CHROMIUM ? [CHROMIUM, ...onPath(CHROMIUM)] : NAMES.flatMap(onPath)).find(existsSync);
  if (!executablePath) throw new Error("Chromium was not found. Put it on PATH, or set CHROMIUM to its full path.");
  return chromium.launch({ executablePath, args: [...FLAGS, ...args] });
}
