// Every Streaming job is this one. Its parameter is a `StreamingSpec`, as JSON, and its records are bytes.
import type { JobSpec } from '../../../mapreduce/api/job.js';
import type { Emit } from '../../../mapreduce/graph/nodes.js';
import type { DatasetBuilder } from '../../../mapreduce/plan/builder.js';
import { type EmitPair, toText } from './bytes.js';
import { KeyRules, printedKey } from './key-rules.js';
import type { StreamingSpec } from './spec.js';
import { combinerOf, mapStage, reduce } from './stages.js';

function steps({ input }: { input: DatasetBuilder }, params: { spec: string }): DatasetBuilder {
  const spec: StreamingSpec = JSON.parse(params.spec);
  const { mapper = 'identity', reducer = 'identity', reducers } = spec;
  const asLines =
    (emit: Emit): EmitPair =>
    (key, value) =>
      emit(key + spec.outputSeparator + value);
  if (reducers === 0) return input.transformWith(mapper, (emit, context) => mapStage(spec, asLines(emit), context));

  const rules = new KeyRules(spec);
  const mapped = input.mapWith(mapper, (emit, context) =>
    mapStage(spec, (key, value) => emit(rules.shuffleKey(key), value), context),
  );
  // A combiner program needs all of a key's values, so they are first collected as lines.
  const combined = spec.combiner ? mapped.combineWith((a, b) => `${a}\n${b}`, combinerOf(spec, rules)) : mapped;
  return combined
    .partitionBy((key) => rules.partition(printedKey(key), reducers))
    .reduceWith(reducer, (records, emit, context) => reduce(spec, records, asLines(emit), context), {
      name: 'streaming',
      reducers,
    });
}

const job: Omit<JobSpec, 'steps'> & { steps: typeof steps } = {
  name: 'streaming',
  inputs: { input: { kind: 'text', raw: true } },
  params: { spec: { type: 'text' } },
  steps,
  show: (value) => toText(printedKey(value)),
};

Reflect.set(globalThis, Symbol.for('calf.streaming'), job);

/** The job is made of the engine's own parts, so its bundle only takes it from a process that has loaded this file. */
export const STREAMING_BUNDLE = "export default globalThis[Symbol.for('calf.streaming')];";
