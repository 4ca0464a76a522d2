/**
 * Runs `task` `delay` ms after it is asked for. However often it is asked for during a run, it runs once
 * more, so that fast typing cannot pile up requests and an old answer cannot overtake a new one.
 */
export function coalesced(delay: number, task: () => Promise<void>): () => void {
  let isBusy = false;
  let isWanted = false;

  function ask(): void {
    isWanted = true;
    if (isBusy) return;
    isBusy = true;
    setTimeout(async () => {
      isWanted = false;
      await task().catch(console.error);
      isBusy = false;
      if (isWanted) ask();
    }, delay);
  }
  return ask;
}
