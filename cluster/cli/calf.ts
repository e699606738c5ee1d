#!/usr/bin/env node
// Scripts call `calf dfs` in loops, and finding and compiling modules would take longer than its work. So the shell is
// also built as one script, with V8's bytecode for it. Nothing here is imported up front, for the same reason.
if (['dfs', 'fs'].includes(process.argv[2])) {
  const { readFileSync } = process.getBuiltinModule('node:fs');
  const { Script } = process.getBuiltinModule('node:vm');
  const url = new URL('shell.js', import.meta.url);
  // Another version of Node passes over the bytecode, and compiles the script.
  const cachedData = readFileSync(new URL('shell.bytecode', url));
  new Script(readFileSync(url, 'utf8'), { filename: url.href, cachedData }).runInThisContext()(url.href);
} else {
  await import('./main.js');
}

export {};
