/** The choice that `word` most likely misspells or abbreviates, if any is close. Case and punctuation do not count. */
export function likelySpelling(word: string, choices: readonly string[]): string | undefined {
  const typed = simplify(word);
  const abbreviates = (choice: string): boolean => simplify(choice).includes(typed.replace(/s$/, ""));
  return nearSpelling(word, choices) ?? (typed.length < 3 ? undefined : choices.find(abbreviates));
}

/** The choice that is only a few slips of the finger away from `word`, if any. */
export function nearSpelling(word: string, choices: readonly string[]): string | undefined {
  const typed = simplify(word);
  const [nearest] = choices
    .map((choice) => ({ choice, edits: editDistance(typed, simplify(choice)) }))
    .sort((a, b) => a.edits - b.edits);
  return nearest && nearest.edits <= Math.max(1, Math.round(typed.length / 3)) ? nearest.choice : undefined;
}

function simplify(word: string): string {
  return word.toLowerCase().replace(/[^a-z0-9]/g, "");
}

/** Levenshtein's distance, in which swapping two neighbours also counts as one edit. */
function editDistance(a: string, b: string): number {
  let twoAbove: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const edits = [row];
    for (let column = 1; column <= b.length; column++) {
      const replaced = above[column - 1] + (a[row - 1] === b[column - 1] ? 0 : 1);
      const isSwap = row > 1 && column > 1 && a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      edits.push(
        Math.min(replaced, above[column] + 1, edits[column - 1] + 1, isSwap ? twoAbove[column - 2] + 1 : replaced),
      );
    }
    twoAbove = above;
    above = edits;
  }
  return above[b.length];
}
