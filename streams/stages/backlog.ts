/**
 * Work whose result only a later frame needs. It is done after its own frame and before the next, so the samples do not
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

  doOne(): void {
    if (this.done < this.added) this.tasks[this.done++]();
  }

  doAll(): void {
    while (this.done < this.added) this.doOne();
    this.added = this.done = 0;
  }
}
