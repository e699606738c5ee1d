import { job, text } from 'calf';

export default job({
  name: 'sort',
  describe: 'The lines in byte order',
  example: '--input samples/book.txt',
  inputs: { input: text() },
  steps: ({ input }) => input.sortBy((line) => line),
});
