// transcript.txt is a session of WebHDFS requests. Hadoop and calf must both reproduce it.
//   > METHOD PATH?QUERY [BODY]      then the status of each step, and the last step's answer
import { readFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { send } from '../../support/history.js';

export const transcriptPath = join(import.meta.dirname, 'transcript.txt');

export const entries = readFileSync(transcriptPath, 'utf8')
  .split(/^(?=> )/m)
  .map((expected) => ({ expected, request: expected.slice(2, expected.indexOf('\n')) }));

const { username } = userInfo();

/** Sends a request, follows its redirect, and gives the outcome as the transcript has it. */
export async function transcribe(origin, request) {
  const [method, target, body] = request.split(' ');
  const steps = [await send(origin, `/webhdfs/v1${target}&user.name=${username}`, { method })];
  if (steps[0].status === 307) {
    const next = new URL(steps[0].headers.location);
    steps.push(await send(next.origin, next.pathname + next.search, { method, body }));
  }
  const { headers, text } = steps.at(-1);
  const answer = headers['content-type']?.includes('json') ? JSON.stringify(JSON.parse(text), comparable) : text;
  return `> ${request}\n${[...steps.map(({ status }) => status), answer].join(' ').trim()}\n`;
}

/** Leaves out what differs from run to run, and what only Hadoop has. */
function comparable(key, value) {
  if (key === 'RemoteException') return `${value.javaClassName}: ${gist(value.message)}`;
  if (['ecPolicy', 'typeQuota'].includes(key) || key.startsWith('snapshot')) return undefined;
  if (['fileId', 'Location'].includes(key) || (key.endsWith('Time') && (value > 1.5e12 || value === 0)))
    return typeof value;
  if (typeof value === 'string') return value.replace(new RegExp(`(^|/user/)${username}\\b`), '$1ME');
  if (value?.constructor === Object) return Object.fromEntries(Object.entries(value).sort());
  return value;
}

/** The part of a message that clients search for. */
function gist(message) {
  const phrases =
    /does not exist|not found|already exists( as a directory)?|is non empty|out of the range|parameter "\w+"/;
  return phrases.exec(message)?.[0] ?? '…';
}
