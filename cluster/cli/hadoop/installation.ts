// A folder in calf's home that is laid out like a Hadoop installation, as scripts look for things under HADOOP_HOME.
import { chmodSync, existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { publishFile, readIfPresent } from '../../../dfs/local/publish-file.js';
import type { Home } from '../../home/home.js';
import { distPath } from '../../home/package-files.js';
import { STAND_IN_MARK } from '../../home/stand-in.js';

export const HADOOP_VERSION = '3.4.2';

const BIN = ['hadoop', 'hdfs', 'mapred', 'yarn', 'jps'];
const SBIN = [
  ...['dfs', 'yarn', 'mapred', 'all'].flatMap((part) => [`start-${part}.sh`, `stop-${part}.sh`]),
  ...['hadoop', 'yarn', 'mr-jobhistory'].map((part) => `${part}-daemon.sh`),
];
/** Globs and mrjob must find these, but nothing reads them. */
const JARS = [`tools/lib/hadoop-streaming`, `mapreduce/hadoop-mapreduce-examples`];

/** Installation guides use these files as their first input. */
const SITES = {
  core: { 'fs.defaultFS': 'hdfs://localhost:9000' },
  hdfs: { 'dfs.replication': '2', 'dfs.blocksize': '33554432' },
  mapred: { 'mapreduce.job.maps': '2', 'mapreduce.job.reduces': '1' },
  yarn: {},
};
const README = `This is not Hadoop. calf hadoop-env made this folder, and its commands run calf.
calf does not read the files in etc/hadoop. Give a job its settings with -D or -conf.
`;

/** Writes what is missing or out of date, and gives the folder. */
export function install(home: Home): string {
  const folder = home.folder('hadoop');
  const write = (name: string, text: string, mode = 0o600): void => {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    if (readIfPresent(path) !== text) publishFile(path, text, { sync: false });
    chmodSync(path, mode);
  };
  write(STAND_IN_MARK, README);
  write('README.txt', README);
  for (const name of BIN) write(`bin/${name}`, script(name, home), 0o700);
  for (const name of SBIN) write(`sbin/${name}`, script(name, home), 0o700);
  for (const jar of JARS) write(`share/hadoop/${jar}-${HADOOP_VERSION}.jar`, '');
  for (const [part, settings] of Object.entries(SITES)) {
    const name = `etc/hadoop/${part}-site.xml`;
    if (!existsSync(join(folder, name))) write(name, siteXml(settings));
  }
  return folder;
}

export function shellQuote(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Paths are absolute, as a task that calls `hadoop fs` has another working folder, and may have another PATH. */
function script(name: string, home: Home): string {
  const calf = [process.execPath, distPath('calf.cjs')].map(shellQuote).join(' ');
  // The most frequent command skips a step of start-up.
  const shortCut = `case $1 in fs | dfs) shift; exec ${calf} dfs "$@" ;; esac\n`;
  return `#!/bin/sh
export CALF_AS_HADOOP=1
case $CALF_HOME in /*) ;; *) export CALF_HOME=${shellQuote(home.path)} ;; esac
${name === 'hadoop' || name === 'hdfs' ? shortCut : ''}exec ${calf} hadoop-env ${name} "$@"
`;
}

function siteXml(settings: Record<string, string>): string {
  const rows = Object.entries(settings).map(
    ([name, value]) => `  <property>\n    <name>${name}</name>\n    <value>${value}</value>\n  </property>\n`,
  );
  return `<?xml version="1.0"?>\n<!-- calf does not read this file. -->\n<configuration>\n${rows.join('')}</configuration>\n`;
}
