import { defer, filter, type OperatorFunction } from "rxjs";
import { currentRation } from "./ration.js";

/**
 * An operator that adds fields to each frame. `build` runs once for each subscription, on its first frame, and
 * gives the step that writes them. The step sees one object twice: as it came in, and as it is to go out.
 * Under a `BuildRation`, frames are dropped until it is this stage's turn.
 */
export function stage<In extends object, Out extends In>(
  build: (first: In) => (frame: In, out: { -readonly [Key in keyof Out]: Out[Key] }) => void,
): OperatorFunction<In, Out> {
  return (frames) =>
    defer(() => {
      let step: ReturnType<typeof build> | undefined;
      const ration = currentRation();
      ration?.enrol();
      const start = (first: In): void => {
        const buildNow = (): void => {
          step = build(first);
        };
        if (ration) ration.ask(buildNow);
        else buildNow();
      };
      return frames.pipe(
        filter((frame): frame is Out => {
          if (!step) start(frame);
          step?.(frame, frame as Out);
          return step !== undefined;
        }),
      );
    });
}
