import { CalfError } from '../../../dfs/common/errors.js';
import type { Mount } from '../../../dfs/file-system.js';
import { didYouMean } from '../../../mapreduce/common/text.js';
import { typeWarnings } from '../../../mapreduce/output/common/column-types.js';
import { flagName } from '../../../mapreduce/plan/arguments.js';
import { compile } from '../../../mapreduce/plan/compile.js';
import { outline } from '../../../mapreduce/plan/outline.js';
import type { JobInput, Submission } from '../../../mapreduce/plan/submission.js';
import { processIdentity } from '../../home/processes.js';
import { withJobStack } from '../../tracker/bundle/load.js';
import type { Control } from '../../tracker/launch.js';
import { printingToStderr } from './find-job.js';
import { resolveInput } from './inputs.js';
import { settingWarnings } from './options.js';
import { checkOutput } from './output-folder.js';
import type { Request } from './request.js';

/** A job that is ready to be submitted. `register` gives it its id, and a staging folder within `output.staging`. */
export interface Prepared {
  submission: Omit<Submission, 'id'>;
  /** The job's code, with all that it imports. */
  bundle: string;
  warnings: string[];
}

/** Finds the input files and their splits, plans the steps, and checks the output folder. It changes nothing. */
export async function prepare(request: Request, control: Control): Promise<Prepared> {
  const { job, params, options } = request;
  const warnings = settingWarnings(options.settings);
  const inputs = await resolveInputs(request, control.mount, (warning) => warnings.push(warning));
  const plan = await printingToStderr(async () => compile(job, inputs, params)).catch((error) => {
    throw withJobStack(error, request.userFrames);
  });
  warnings.push(...plan.warnings);
  const results = plan.steps.flatMap(({ result }) => result?.name ?? []);
  if (results.length > 0 && options.output === undefined && !options.explain) {
    const advice = `Add --output DIR, and each goes to a folder of its own, such as DIR/${results[0]}.`;
    throw new CalfError('USAGE', `${job.name} has named results, which cannot be printed. ${advice}`);
  }
  const output =
    options.output === undefined || options.explain
      ? undefined
      : await checkOutput(options.output, Object.values(inputs), request, control);

  const { runner, workers, reducers, memory, skipBadRecords = false, policy, settings } = options;
  const { format = 'csv', spreadsheet } = options;
  // Parquet compresses its own pages.
  const codec = output && format !== 'parquet' ? options.codec : undefined;
  const submission: Prepared['submission'] = {
    name: settings['mapreduce.job.name'] ?? job.name,
    command: request.command,
    waiter: options.detach ? undefined : processIdentity(),
    inputs,
    params,
    steps: outline(plan),
    output,
    write: { format, columns: plan.columns?.names, types: plan.columns?.types, spreadsheet, codec },
    ...{ runner, workers, reducers, memory, skipBadRecords, policy, settings },
  };
  const written = plan.steps.flatMap(({ result }) => result?.columns ?? []);
  warnings.push(...new Set(written.flatMap(({ names, types }) => typeWarnings({ format, columns: names, types }))));
  return { submission, bundle: request.bundle, warnings };
}

async function resolveInputs(
  { job, inputs: paths, options }: Request,
  mount: Mount,
  warn: (warning: string) => void,
): Promise<Record<string, JobInput>> {
  const names = Object.keys(job.inputs);
  // In `read.INPUT.OPTION`, an input goes by its own name or by its flag's.
  const settings = Object.fromEntries(
    Object.entries(options.settings).map(([setting, value]) => {
      const [, input, option] = /^read\.(.+)\.([^.]+)$/.exec(setting) ?? [];
      const name = names.find((candidate) => input === candidate || input === flagName(candidate));
      if (input && !name)
        throw new CalfError('USAGE', `-D ${setting} names no input of ${job.name}.${didYouMean(input, names)}`);
      return [name ? `read.${name}.${option}` : setting, value];
    }),
  );
  const lookup = { settings, recursive: options.recursive, mount, warn };
  const inputs: Record<string, JobInput> = {};
  for (const name of names) inputs[name] = await resolveInput(name, job.inputs[name], paths[name], lookup);
  return inputs;
}
