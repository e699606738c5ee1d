#!/usr/bin/env node
// The entry point. main.ts runs any command, and is the place to read on. The commonest have a quicker way to start.
import { runScript } from '../home/bytecode-script.js';

const SCRIPTS = { shell: /^d?fs /, run: /^run /, jar: /^hadoop-env (hadoop jar|yarn jar|mapred streaming) / };

const words = process.argv.slice(2, 5).map((word) => `${word.replaceAll(' ', '_')} `);
const [name] = Object.entries(SCRIPTS).find(([, pattern]) => pattern.test(words.join(''))) ?? [];

if (name) runScript(new URL(`${name}.js`, import.meta.url));
else void import('./main.js');
