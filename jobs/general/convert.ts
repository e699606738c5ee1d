import { job, packedTable } from 'calf';

export default job({
  name: 'convert',
  describe: 'The same rows and columns, in the --format that you choose',
  example: '--input samples/stations.csv --format jsonl',
  // No function looks into a row, so its cells can stay bytes.
  inputs: { input: packedTable() },
  steps: ({ input }) => input.select(...input.columns),
});
