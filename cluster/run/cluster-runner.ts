import { TrackerClient } from '../tracker/tracker-client.js';
import type { RunJob } from './execute.js';

export const runOnCluster: RunJob = async ({ home, folder, signal, onProgress }) => {
  const tracker = new TrackerClient(home);
  // If the kill cannot get through, neither can the wait, which then says why.
  const kill = (): void => void tracker.kill(folder, `${signal?.reason}`).catch(() => {});
  try {
    await tracker.submit(folder);
    if (signal?.aborted) kill();
    signal?.addEventListener('abort', kill);
    await tracker.wait(folder, onProgress);
  } catch (error) {
    tracker.close();
    throw error;
  } finally {
    signal?.removeEventListener('abort', kill);
  }
  return async () => {
    await tracker.release(folder);
    tracker.close();
  };
};
