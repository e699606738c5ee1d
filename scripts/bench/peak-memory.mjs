// Loaded with --import, it ends a process's standard error with its peak memory in KiB.
import { existsSync, readFileSync, writeSync } from 'node:fs';

process.on('exit', () => {
  // On Linux, maxRSS begins at the size of the parent.
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  writeSync(2, `\n${/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS}`);
});
