import { CalfError } from '../../dfs/errors.js';
import type { Home } from '../home.js';

export async function ensureCluster(home: Home): Promise<void> {
  throw new CalfError('UNAVAILABLE', `No cluster runs in ${home.path}. Add --runner inline.`);
}
