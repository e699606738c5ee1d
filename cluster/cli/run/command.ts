// `calf run`: load the job, read its flags, prepare it, give it an id, submit it and wait.
import { printable } from '../../../mapreduce/common/text.js';
import { register } from '../../client/execute.js';
import { submitDetached } from '../../client/submit/cluster-runner.js';
import { findJob } from '../../client/submit/find-job.js';
import { flagsOfJob, readFlags, splitJobName } from '../../client/submit/flags.js';
import { prepare } from '../../client/submit/prepare.js';
import { requestOf } from '../../client/submit/request.js';
import { Home } from '../../home/home.js';
import { createMount } from '../../mounts/mount.js';
import { monitorJob, warn } from './monitor.js';
import { printedFormat } from './print-result.js';

export async function main(args: string[]): Promise<number> {
  const { name, rest } = splitJobName(args);
  if (name === undefined) {
    const { runHelp, catalogHelp } = await import('./help.js');
    console.log(readFlags(rest, {}, 'calf run').has('help') ? runHelp() : catalogHelp());
    return 0;
  }

  const home = Home.current();
  const mount = createMount(home);
  const loaded = await findJob(name, rest, mount);
  const given = readFlags(rest, flagsOfJob(loaded.job), `calf run ${name}`);
  if (given.has('help')) {
    console.log(printable((await import('./help.js')).jobHelp(name, loaded.job)));
    return 0;
  }

  const request = requestOf(loaded, given, ['run', name, ...rest]);
  const { options } = request;
  if (options.output === undefined) options.format = printedFormat(options.format);
  const prepared = await prepare(request, { home, mount });
  warn(prepared.warnings);
  if (options.explain) {
    console.log(printable((await import('./explain.js')).explain(prepared.submission, options.output)));
    return 0;
  }

  if (options.output === undefined) prepared.submission.printed = true;
  const launch = register(prepared, { home, mount });
  if (!options.detach) return monitorJob(launch, options.quiet);
  await submitDetached(launch);
  console.log(launch.folder.id);
  return 0;
}
