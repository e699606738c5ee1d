import type { Home } from '../home.js';
import { lookUp } from '../rpc/addresses.js';
import { thisBuild } from './build.js';
import { OpenSign } from './sign.js';

/** Returns once a cluster serves the home, having started one if need be. If one does, it only reads a few files. */
export async function ensureCluster(home: Home): Promise<void> {
  home.prepare();
  const sign = new OpenSign(home);
  if (sign.read() === thisBuild() && lookUp(home, 'namenode')) return sign.visit();
  await (await import('./control.js')).startCluster(home);
}
