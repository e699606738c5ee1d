#!/usr/bin/env node
// The entry point. main.ts runs any command, and is the place to read on. The commonest have a quicker way to start.
import { runScript } from '../home/bytecode-script.js';

const SCRIPTS = {
  shell: ['dfs', 'fs'],
  run: ['run'],
  jar: ['hadoop-env hadoop jar', 'hadoop-env yarn jar', 'hadoop-env mapred streaming'],
};

const isTyped = (command: string): boolean => command.split(' ').every((word, at) => word === process.argv[2 + at]);
const [name] = Object.entries(SCRIPTS).find(([, commands]) => commands.some(isTyped)) ?? [];

if (name) runScript(new URL(`${name}.js`, import.meta.url));
else void import('./main.js');
