import { job, table } from 'calf';

export default job({
  name: 'convert',
  describe: 'The same rows and columns, in the --format that you choose',
  example: '--input samples/stations.csv --format jsonl',
  inputs: { input: table() },
  steps: ({ input }) => input.select(...input.columns),
});
