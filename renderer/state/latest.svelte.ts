let round = $state(0);

/** Has every question asked again, since the engine now knows more. */
export function askAgain(): void {
  round++;
}

/**
 * The answer to the latest form of a question to the engine. `question` reads reactive state, and returns the call to
 * make. One call is under way at a time, so a fast drag never queues up work.
 */
export function latest<T>(question: () => (() => Promise<T>) | undefined): { readonly value: T | undefined } {
  let value = $state.raw<T>();
  let waiting: (() => Promise<T>) | undefined;
  let isBusy = false;
  let isWanted = false;

  async function ask(): Promise<void> {
    isBusy = true;
    while (waiting) {
      const call = waiting;
      waiting = undefined;
      try {
        const answer = await call();
        if (isWanted) value = answer;
      } catch (error) {
        // A question about a capture that has since been replaced may well fail.
        if (isWanted) reportError(error);
      }
    }
    isBusy = false;
  }

  $effect(() => {
    void round;
    waiting = question();
    isWanted = waiting !== undefined;
    if (!waiting) value = undefined;
    else if (!isBusy) void ask();
    return () => {
      waiting = undefined;
      isWanted = false;
    };
  });
  return {
    get value() {
      return value;
    },
  };
}
