import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import * as assert from 'uvu/assert';
import { startHadoop } from '../../../scripts/services/hadoop.js';
import { calfSuite } from '../../support/calf.js';
import { cases, layOut, partsIn } from './cases.js';

const { test, calf } = calfSuite('Hadoop Streaming itself');
const hadoop = await startHadoop({ yarn: false });
test.after(() => hadoop.stop());

// Hadoop's local mode runs the same tasks as YARN does, and starts one JVM in place of several. A small file is one split, as in calf.
const settings = ['-D', 'mapreduce.framework.name=local', '-D', 'mapreduce.job.maps=1'];

for (const [number, { name, parts }] of cases.entries()) {
  test(name, async () => {
    const { args, output } = layOut(calf, number);
    const options = { cwd: calf.folder, env: { ...calf.env, ...hadoop.env } };
    await promisify(execFile)('mapred', ['streaming', ...settings, ...args], options);
    assert.equal(partsIn(output), parts);
  });
}

test.run();
