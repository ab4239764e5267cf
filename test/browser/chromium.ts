import type { Page } from "playwright-core";

export { launchChromium } from "../../bench/chromium.js";

/** Collects the page's errors, and its requests for anything but `url`. */
export function faultsOf(page: Page, url: string): string[] {
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
  page.on("request", (request) => request.url() !== url && faults.push(`requested ${request.url()}`));
  return faults;
}
