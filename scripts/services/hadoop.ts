// A real Hadoop for tests: its mini cluster, with HDFS, WebHDFS and YARN, on loopback.
//   tsx scripts/services/hadoop.ts [COMMAND…]   runs the command, or a shell, with hadoop, hdfs and mapred on PATH
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, openSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { cached, run } from './cache.js';
import { install } from './hadoop/installation.js';
import { jvmFlags, runIfMain, type Service } from './service.js';

export interface Hadoop extends Service {
  /** `webhdfs://127.0.0.1:PORT`, also in the environment as WEBHDFS. */
  webhdfs: string;
}

const source = (name: string): string => join(import.meta.dirname, 'hadoop', name);
const read = (path: string): string => readFileSync(path, 'utf8');

/** A new, empty cluster. It also ends when this process does. Without `yarn` it starts sooner. */
export async function startHadoop({ yarn = true } = {}): Promise<Hadoop> {
  const jars = await cached('hadoop', read(source('pom.xml')), (folder) =>
    run('mvn', ['-B', '-q', '-f', source('pom.xml'), 'dependency:copy-dependencies', `-DoutputDirectory=${folder}`]),
  );
  const recipe = [jars, javaHome(), read(source('MiniCluster.java')), read(source('loopback.c'))].join();
  const built = await cached('hadoop-built', recipe, async (folder) => {
    run('javac', ['-proc:none', '-cp', `${jars}/*`, '-d', folder, source('MiniCluster.java')]);
    run('cc', ['-shared', '-fPIC', '-o', join(folder, 'loopback.so'), source('loopback.c'), '-ldl']);
    await archiveClasses(jars, folder);
  });
  return launch(jars, built, `-XX:SharedArchiveFile=${built}/classes.jsa`, yarn);
}

/** Notes the classes that a job loads, and stores them parsed and verified, which halves the start of each JVM. */
async function archiveClasses(jars: string, built: string): Promise<void> {
  const { env, stop } = await launch(jars, built, `-XX:DumpLoadedClassList=${built}/%p.classes`, true);
  try {
    run('hadoop', ['fs', '-put', source('pom.xml'), 'in'], env);
    run(
      'mapred',
      'streaming -D mapreduce.job.ubertask.enable=false -input in -output out -mapper cat -reducer cat'.split(' '),
      env,
    );
  } finally {
    await stop();
  }
  const lists = readdirSync(built).filter((name) => name.endsWith('.classes'));
  // A list's last line may be cut short.
  const classes = new Set(lists.flatMap((name) => read(join(built, name)).split('\n').slice(0, -1)));
  writeFileSync(join(built, 'all'), `${[...classes].join('\n')}\n`);
  const archive = [`-XX:SharedClassListFile=${built}/all`, `-XX:SharedArchiveFile=${built}/classes.jsa`];
  run('java', ['-Xshare:dump', ...archive, '-cp', `${jars}/*`]);
}

async function launch(jars: string, built: string, archive: string, yarn: boolean): Promise<Hadoop> {
  const home = mkdtempSync(join(tmpdir(), 'calf-hadoop-'));
  const java = `${jvmFlags(home)} ${archive} --add-opens=java.base/java.lang=ALL-UNNAMED`;
  install(home, jars, java);
  const log = join(home, 'cluster.log');
  const flags = [...java.split(' '), '-Xmx1g', `-Dlog4j.configuration=file:${home}/conf/log4j.properties`];
  const main = ['-cp', `${jars}/*:${built}:${home}/conf`, 'MiniCluster', home, yarn ? 'yarn' : 'hdfs'];
  const cluster = spawn('java', [...flags, ...main], {
    cwd: home,
    env: { ...process.env, JAVA_HOME: javaHome(), LD_PRELOAD: join(built, 'loopback.so') },
    stdio: ['pipe', 'pipe', openSync(log, 'w')],
    // Ctrl-C must not reach it, or it would die before it has ended its containers.
    detached: true,
  });
  const exited = once(cluster, 'exit');
  const stop = async (): Promise<void> => {
    cluster.stdin?.end();
    await exited;
    rmSync(home, { recursive: true, force: true, maxRetries: 3 });
  };
  for await (const line of createInterface(cluster.stdout as NodeJS.ReadableStream)) {
    if (!line.startsWith('ready ')) continue;
    const webhdfs = `webhdfs://127.0.0.1:${line.slice('ready '.length)}`;
    const env = { HADOOP_HOME: home, HADOOP_CONF_DIR: `${home}/conf`, PATH: `${home}/bin:${process.env.PATH}` };
    return { env: { ...env, WEBHDFS: webhdfs }, webhdfs, stop };
  }
  throw new Error(`Hadoop's mini cluster did not start. ${log} ends:\n${read(log).slice(-4000)}`);
}

function javaHome(): string {
  for (const folder of (process.env.PATH ?? '').split(':')) {
    try {
      return dirname(dirname(realpathSync(join(folder, 'java'))));
    } catch {}
  }
  throw new Error('Hadoop needs a JDK, and there is no java on PATH.');
}

await runIfMain(import.meta.url, startHadoop);
