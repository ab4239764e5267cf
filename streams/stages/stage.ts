import { defer, filter, type Observable, type OperatorFunction } from "rxjs";
import { type Building, builtAtOnce } from "../../src/kernels/memory/building.js";
import { currentRation } from "./ration.js";

type Step<In = object, Out = object> = (frame: In, out: { -readonly [Key in keyof Out]: Out[Key] }) => void;
type Build = (first: object) => Step | Building<Step>;

/** Stages that follow each other directly share one subscriber, since passing a frame on costs more than most steps. */
const chains = new WeakMap<Observable<object>, { source: Observable<object>; builds: readonly Build[] }>();

/**
 * An operator that adds fields to each frame. `build` runs once for each subscription, on its first frame, and
 * gives the step that writes them. The step sees one object twice: as it came in, and as it is to go out.
 * Under a `BuildRation`, frames are dropped until it is this stage's turn.
 */
export function stage<In extends object, Out extends In>(
  build: (first: In) => Step<In, Out> | Building<Step<In, Out>>,
): OperatorFunction<In, Out> {
  return (frames) => {
    const { source = frames, builds: before = [] } = chains.get(frames) ?? {};
    const builds = [...before, build as Build];
    const chain = defer(() => source.pipe(filter(createRun(builds))));
    chains.set(chain, { source, builds });
    return chain as Observable<Out>;
  };
}

/** Takes a frame through the stages, and says whether it has passed them all. */
function createRun(builds: readonly Build[]): (frame: object) => boolean {
  const steps: Step[] = [];
  const ration = currentRation();
  ration?.enrol(builds.length);
  function* buildNext(first: object): Building<void> {
    const built = builds[steps.length](first);
    steps.push(typeof built === "function" ? built : yield* built);
  }
  const start = (first: object): void => (ration ? ration.ask(buildNext(first)) : builtAtOnce(buildNext(first)));
  return (frame) => {
    for (let index = 0; index < builds.length; index++) {
      if (index === steps.length) start(frame);
      if (index === steps.length) return false;
      steps[index](frame, frame);
    }
    return true;
  };
}
