// The order in which `encode` and `batch` show their many options.
import type { Command, Option } from "commander";

/** An option that is not named here keeps its own group, after these. */
const GROUPS: Readonly<Record<string, string>> = {
  "Options:": "array output order mount layout binaural force",
  "Sharing the work:": "jobs shard",
  "The recording:": "channels audio-track join input-format units half-space high-pass",
  "The output:": "container format bits gain stems tracks",
  "With --layout or --binaural:": "yaw pitch roll stereo-angle pattern hrtf",
  "The method:": "method model",
};

export function groupEncodingHelp(command: Command): Command {
  const listed = Object.entries(GROUPS).flatMap(([group, names]) => names.split(" ").map((name) => ({ group, name })));
  const ranks = new Map<Option, number>();
  for (const option of command.options) {
    const own = option.name();
    const rank = listed.findIndex(({ name }) => name === own);
    if (rank >= 0) option.helpGroup(listed[rank].group);
    ranks.set(option, rank < 0 ? listed.length : rank);
  }
  (command.options as Option[]).sort((a, b) => Number(ranks.get(a)) - Number(ranks.get(b)));
  return command;
}
