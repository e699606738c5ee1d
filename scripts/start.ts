// A first look at calf: stores the samples, and runs two jobs on them.
import { spawnSync } from 'node:child_process';

function show(command: string, mostLines: number): void {
  console.log(`\n$ calf ${command}`);
  const { status, stdout } = spawnSync(process.execPath, ['dist/calf.js', ...command.split(' ')], {
    stdio: ['ignore', 'pipe', 'inherit'],
    encoding: 'utf8',
  });
  if (status !== 0) process.exit(1);
  const lines = stdout.trimEnd().split('\n');
  console.log(lines.slice(0, mostLines).join('\n'));
  if (lines.length > mostLines) console.log('…');
}

show('samples', 1);
show('run wordcount --input samples/book.txt --format table', 12);
show('run crime-street-dayparts --crimes samples/crimes.csv --format table', 12);

console.log(`
To go on, put calf on your PATH with npm link. Then:
  calf run            lists the catalog
  calf init my-job    starts a job of your own
  calf history        shows these two jobs in a browser
  calf cluster stop   stops the cluster, as 30 idle minutes do too`);
