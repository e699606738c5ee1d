// The job tracker: takes jobs from commands, and runs their tasks on the workers that it forks.
import { parseArgs } from 'node:util';
import { Home } from '../home.js';
import { mounter } from '../mount.js';
import { serve } from '../rpc/index.js';
import { TrackerService } from '../tracker/tracker-service.js';

const TICK_INTERVAL = 250;

const { workers } = parseArgs({ options: { workers: { type: 'string' } } }).values;
const home = Home.current();
const service = new TrackerService(home, mounter(home), Number(workers));

// Asked to stop, it kills its jobs. If the supervisor dies instead, it leaves them for the next tracker to carry on.
process.on('SIGTERM', () => service.stop().finally(() => process.exit()));
process.on('disconnect', () => process.exit());

service.start();
await serve(home, 'jobtracker', service.calls);
setInterval(() => service.tick(), TICK_INTERVAL);
