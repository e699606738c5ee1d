import { desc, forEachWord, job, sum, text } from 'calf';

export default job({
  name: 'wordcount',
  describe: 'How often each word occurs, the commonest first',
  example: '--input samples/book.txt',
  inputs: { input: text() },
  steps: ({ input }) =>
    input
      .map<string, number>((line, emit) => forEachWord(line, (word) => emit(word, 1)))
      .combine((a, b) => a + b)
      .reduce<{ word: string; count: number }>((word, counts, emit) => emit({ word, count: sum(counts) }), {
        name: 'count words',
      })
      .sortBy(({ word, count }) => [desc(count), word])
      .select('word', 'count'),
});
