import { job, param, text } from 'calf';

export default job({
  name: 'grep',
  describe: 'The lines that match a regular expression, in input order',
  example: '--input samples/book.txt --pattern calf',
  inputs: { input: text() },
  params: { pattern: param.text({ describe: 'A JavaScript regular expression' }) },
  steps({ input }, { pattern }) {
    const expression = compile(pattern);
    return input.mapOnly<string>((line, emit) => {
      if (expression.test(line)) emit(line);
    });
  },
});

/** Unicode mode knows `\p{L}` and whole emoji, but refuses harmless habits such as `\-`, so it is only tried first. */
function compile(pattern: string): RegExp {
  if (/\[:[a-z]+:\]/.test(pattern)) {
    throw new Error(
      '--pattern is a JavaScript regular expression. For classes like [:digit:], write \\d, \\s or \\p{L}.',
    );
  }
  try {
    return new RegExp(pattern, 'su');
  } catch {
    return new RegExp(pattern, 's');
  }
}
