// A real Spark for tests: pyspark in a virtual environment, in local mode, on loopback.
//   tsx scripts/services/spark.ts [COMMAND…]   runs the command, or a shell, with spark-submit on PATH
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cached, run } from './cache.js';
import { jvmFlags, runIfMain, type Service } from './service.js';

const PYSPARK = 'pyspark==4.0.1';

/** Spark has no daemon in local mode, so this only installs and configures it. `env.PYSPARK_PYTHON` has pyspark. */
export async function startSpark(): Promise<Service> {
  const venv = await cached('spark', PYSPARK, (folder) => {
    run('python3', ['-m', 'venv', folder]);
    run(join(folder, 'bin/pip'), ['install', '--quiet', '--no-cache-dir', PYSPARK]);
  });
  const conf = mkdtempSync(join(tmpdir(), 'calf-spark-'));
  const env = {
    PATH: `${venv}/bin:${process.env.PATH}`,
    PYSPARK_PYTHON: join(venv, 'bin/python'),
    SPARK_CONF_DIR: conf,
    SPARK_LOCAL_IP: '127.0.0.1',
    SPARK_LOCAL_HOSTNAME: 'localhost',
    SPARK_LAUNCHER_OPTS: '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC',
  };
  const settings = [
    'spark.master local[2]',
    'spark.ui.enabled false',
    'spark.driver.bindAddress 127.0.0.1',
    `spark.driver.defaultJavaOptions ${jvmFlags(conf)}`,
  ];
  writeFileSync(join(conf, 'spark-defaults.conf'), `${settings.join('\n')}\n`);
  return { env, stop: async () => rmSync(conf, { recursive: true, force: true }) };
}

await runIfMain(import.meta.url, startSpark);
