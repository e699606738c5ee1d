// Loading and compiling modules would take a small command, or a worker's first task, longer than its work. So those
// are also built as one script each, with V8's bytecode for it.

export function runScript(url: URL): void {
  const { existsSync, readFileSync } = process.getBuiltinModule('node:fs');
  const { Script } = process.getBuiltinModule('node:vm');
  // V8 accepts bytecode from another release of the same Node line, and then crashes. So any other Node compiles anew.
  const bytecode = new URL(url.href.replace(/js$/, `${process.version}-${process.platform}-${process.arch}.bytecode`));
  const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
  const filename = `dist/${url.pathname.split('/').at(-1)}`;
  const start = new Script(readFileSync(url, 'utf8'), { filename, cachedData }).runInThisContext();
  start(url.href, (specifier: string) => import(specifier));
}
