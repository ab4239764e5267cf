import { type MonoTypeOperatorFunction, Observable } from "rxjs";

/**
 * Work whose result is not needed at once. It is done after its own frame and before the next, so the samples do not
 * depend on when. A live stream does it in a block that completes no frame.
 */
export class Backlog {
  /** Never shortened, which would make garbage. */
  private readonly tasks: (() => void)[] = [];
  private added = 0;
  private done = 0;

  add(task: () => void): void {
    this.tasks[this.added++] = task;
  }

  /** Ahead of the tasks that wait. */
  addFirst(task: () => void): void {
    for (let at = this.added++; at > this.done; at--) this.tasks[at] = this.tasks[at - 1];
    this.tasks[this.done] = task;
  }

  doOne(): void {
    if (this.done < this.added) this.tasks[this.done++]();
  }

  doAll(): void {
    while (this.done < this.added) this.doOne();
    this.added = this.done = 0;
  }
}

/** Leaves the rest of the way to the backlog, for each frame that `pauses`. */
export function pausing<Frame extends { readonly backlog: Backlog }>(
  pauses: (frame: Frame) => boolean,
): MonoTypeOperatorFunction<Frame> {
  return (frames) =>
    new Observable((subscriber) => {
      let paused: Frame | undefined;
      const resume = (): void => paused && subscriber.next(paused);
      return frames.subscribe({
        next(frame) {
          if (!pauses(frame)) return subscriber.next(frame);
          paused = frame;
          frame.backlog.addFirst(resume);
        },
        error: (error) => subscriber.error(error),
        complete() {
          paused?.backlog.doAll();
          subscriber.complete();
        },
      });
    });
}
