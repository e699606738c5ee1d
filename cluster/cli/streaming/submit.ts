import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { register } from '../../client/execute.js';
import { STREAMING_BUNDLE } from '../../client/streaming/job.js';
import { linkWorkingFolder, ship } from '../../client/streaming/shipped-files.js';
import { saveScripts } from '../../client/streaming/source.js';
import { SHIPPED, type StreamingFlags, type StreamingSpec, specOf } from '../../client/streaming/spec.js';
import { cutSplits } from '../../client/streaming/splits.js';
import { runOptions } from '../../client/submit/options.js';
import { prepare } from '../../client/submit/prepare.js';
import { hadoopUserName } from '../../home/path-context.js';
import { loadJob } from '../../tracker/bundle/load.js';
import type { Control, Launch } from '../../tracker/launch.js';

/** Prepares and registers job.ts as `calf run` would, but with Hadoop's part files. Adds to `flags.warnings`. */
export async function registerStreaming(flags: StreamingFlags, args: string[], control: Control): Promise<Launch> {
  const spec = specOf(flags);
  const { 'mapreduce.job.reduces': _, ...settings } = flags.settings;
  const job = await loadJob(STREAMING_BUNDLE);
  const options = runOptions(settings, { output: flags.output, format: 'tsv', detach: flags.background });
  const params = { spec: JSON.stringify(spec) };
  const prepared = await prepare(
    { ...job, command: ['streaming', ...args], inputs: { input: flags.inputs }, params, options },
    control,
  );
  const { submission } = prepared;
  submission.inputs.input.unshared = true;
  submission.write.raw = true;
  submission.partPrefix = 'part-';
  submission.lazyOutput = spec.lazyOutput;
  submission.settings = flags.settings;

  if (spec.splitRule) spec.splits = await cutSplits(submission.inputs.input.files, spec.splitRule, control.mount);
  spec.properties = {
    'mapreduce.job.name': submission.name,
    'mapreduce.job.user.name': hadoopUserName(),
    'mapreduce.input.fileinputformat.inputdir': flags.inputs.join(),
    'mapreduce.output.fileoutputformat.outputdir': flags.output,
    ...spec.properties,
  };
  submission.params = { spec: JSON.stringify(spec) };

  const launch = register(prepared, control);
  await provideFiles(flags, spec, launch).catch((error) => {
    for (const { path } of [launch.scratch, launch.folder]) rmSync(path, { recursive: true, force: true });
    throw error;
  });
  return launch;
}

async function provideFiles(flags: StreamingFlags, spec: StreamingSpec, launch: Launch): Promise<void> {
  const shipped = join(launch.scratch.path, SHIPPED);
  await ship(flags, launch.mount, shipped);
  const missing = [...new Set(spec.localFiles)].filter((path) => !existsSync(join(shipped, path)));
  const local = flags.settings['mapreduce.framework.name'] === 'local';
  if (flags.asHadoop && (local || missing.length > 0)) {
    linkWorkingFolder(missing, shipped);
    if (!local) flags.warnings.push(`A task on a real cluster would not find ${missing[0]}. Ship it with -files.`);
  }
  saveScripts(launch.folder, spec, shipped);
}
