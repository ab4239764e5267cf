import { Subject } from "rxjs";
import { expect, test } from "vitest";
import { Backlog, pausing } from "../../streams/stages/backlog.js";

test("a paused frame goes on before any other work that waits, and is not lost at the end", () => {
  const [frames, backlog, done] = [new Subject(), new Backlog(), []];
  frames.pipe(pausing(({ index }) => index > 0)).subscribe(({ index }) => done.push(index));
  frames.next({ index: 0, backlog });
  backlog.add(() => done.push("lesson"));
  frames.next({ index: 1, backlog });
  expect(done).toEqual([0]);
  backlog.doOne();
  expect(done).toEqual([0, 1]);
  backlog.doAll();
  frames.next({ index: 2, backlog });
  frames.complete();
  expect(done).toEqual([0, 1, "lesson", 2]);
});
