import type { BigIntStats } from "node:fs";
import { namedScenes } from "../scenes/named-scenes.js";
import type { Scene } from "../scenes/scene.js";
import { InputError } from "../src/input-error.js";

export interface LoadedScene {
  readonly scene: Scene;
  /** What to call it in messages. */
  readonly label: string;
  /** The files that it came from, which no output may replace. */
  readonly inputs: readonly BigIntStats[];
}

export async function loadScene(nameOrPath: string): Promise<LoadedScene> {
  const named = Object.entries(namedScenes).find(([name]) => name === nameOrPath.toLowerCase());
  if (named) return { scene: named[1], label: named[0], inputs: [] };
  throw new InputError(
    `There is no scene named "${nameOrPath}".\nThe scenes are ${Object.keys(namedScenes).join(", ")}.`,
  );
}
