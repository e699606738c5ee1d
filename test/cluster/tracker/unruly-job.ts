// A word count with a trap, in the map or the reduce of the word "trap". Each visit is noted in FOLDER/visits, and the
// first few spring it.
import { spawn } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync, writeSync } from 'node:fs';
import { job, param, sum, text } from 'calf';

const nap = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);

const faults = {
  throw() {
    throw new RangeError('The trap was sprung');
  },
  exit: () => process.exit(3),
  wait(folder) {
    while (!existsSync(`${folder}/go`)) nap();
  },
  spawn(folder) {
    appendFileSync(`${folder}/programs`, `${spawn('sleep', ['600'], { stdio: 'inherit' }).pid}\n`);
    faults.wait(folder);
  },
  hoardObjects() {
    for (const kept = []; ; ) kept.push(new Array(10_000).fill(kept.length));
  },
  hoardBuffers() {
    for (const kept = []; kept.length < 80; nap()) kept.push(Buffer.alloc(10_000_000, 1));
    for (;;) nap();
  },
  chatter() {
    writeSync(1, 'round the console\n');
    process.send?.('ready');
    for (let line = 0; line < 20_000; line++) console.log(line, 'chatter '.repeat(12));
  },
};

export default job({
  name: 'unruly',
  inputs: { input: text() },
  params: { folder: param.text(), at: param.text(), fault: param.text(), times: param.integer(), mark: param.text() },
  steps({ input }, { folder, at, fault, times, mark }) {
    const trap = (place, word) => {
      if (word !== 'trap' || place !== at) return;
      appendFileSync(`${folder}/visits`, `${process.pid}\n`);
      if (readFileSync(`${folder}/visits`, 'utf8').split('\n').length <= times + 1) faults[fault](folder);
    };
    return input
      .map((word, emit, task) => {
        task.count('words');
        trap('map', word);
        emit(word, 1);
      })
      .reduce((word, ones, emit) => {
        trap('reduce', word);
        emit(`${word} ${sum(ones)}${mark}`);
      });
  },
});
