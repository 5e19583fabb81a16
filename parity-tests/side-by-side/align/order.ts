/**
 * The most items that are in the same order on both sides, each with the position that puts it in order.
 * `items` are in the port's order. One with overloads has several upstream positions, and any of them will do.
 */
export function longestOrderedRun<T>(items: readonly T[], positionsOf: (item: T) => number[]): Map<T, number> {
  interface Step {
    item: T;
    position: number;
    length: number;
    previous: Step | null;
  }
  const longest = (steps: Step[]) => steps.reduce<Step | null>((a, b) => (a && a.length >= b.length ? a : b), null);

  const steps: Step[] = [];
  for (const item of items) {
    const next = positionsOf(item).map((position) => {
      const previous = longest(steps.filter((it) => it.position < position));
      return { item, position, length: (previous?.length ?? 0) + 1, previous };
    });
    steps.push(...next);
  }

  const run = new Map<T, number>();
  for (let step = longest(steps); step !== null; step = step.previous) run.set(step.item, step.position);
  return run;
}
