/**
 * Lets many callers share runs of `work`, one run at a time. Each caller waits for a run that began after its call.
 * This is how one sync of the disk comes to serve a crowd.
 */
export function coalesce(work: () => Promise<void>): () => Promise<void> {
  let running: Promise<void> = Promise.resolve();
  let next: Promise<void> | undefined;
  const start = (): Promise<void> => {
    next = undefined;
    running = work();
    return running;
  };
  return () => {
    next ??= running.then(start, start);
    return next;
  };
}
