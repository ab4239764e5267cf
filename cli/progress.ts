export interface Progress {
  update(done: number): void;
  /** Clears the line. */
  stop(): void;
}

/** A bar on a terminal, and nothing in a pipe or a log. Both amounts are seconds of audio; the total may be unknown. */
export async function startProgress(total: number | undefined): Promise<Progress> {
  if (!process.stderr.isTTY) return { update() {}, stop() {} };
  const { SingleBar } = await import("cli-progress");
  const bar = new SingleBar({
    format: total ? "[{bar}] {percentage}%, {eta_formatted} left" : "{seconds} s so far",
    stream: process.stderr,
    barsize: 30,
    clearOnComplete: true,
    // Leaves the terminal's modes alone, so that Ctrl-C has nothing to restore.
    linewrap: true,
    gracefulExit: false,
    etaBuffer: 200,
  });
  bar.start(total || Number.MAX_SAFE_INTEGER, 0, { seconds: 0 });
  return { update: (done) => bar.update(done, { seconds: Math.floor(done) }), stop: () => bar.stop() };
}
