import type { Verb } from '../verb.js';
import { appendToFile } from './append-to-file.js';
import { cat } from './cat.js';
import { checksum } from './checksum.js';
import { chgrp } from './chgrp.js';
import { chmod } from './chmod.js';
import { chown } from './chown.js';
import { count } from './count.js';
import { cp } from './cp.js';
import { df } from './df.js';
import { du } from './du.js';
import { find } from './find.js';
import { get } from './get.js';
import { getmerge } from './getmerge.js';
import { head } from './head.js';
import { manualVerbs } from './help.js';
import { ls } from './ls.js';
import { mkdir } from './mkdir.js';
import { moveFromLocal } from './move-from-local.js';
import { mv } from './mv.js';
import { put } from './put.js';
import { rm } from './rm.js';
import { rmdir } from './rmdir.js';
import { setrep } from './setrep.js';
import { stat } from './stat.js';
import { tail } from './tail.js';
import { test } from './test.js';
import { text } from './text.js';
import { touch } from './touch.js';
import { touchz } from './touchz.js';

export const verbs: Record<string, Verb> = {
  appendToFile,
  cat,
  checksum,
  chgrp,
  chmod,
  chown,
  copyFromLocal: put,
  copyToLocal: get,
  count,
  cp,
  df,
  du,
  find,
  get,
  getmerge,
  head,
  ls,
  mkdir,
  moveFromLocal,
  mv,
  put,
  rm,
  rmdir,
  setrep,
  stat,
  tail,
  test,
  text,
  touch,
  touchz,
  ...manualVerbs(() => verbs),
};

/** Hadoop 1's verbs, which old tutorials still teach. */
export const retiredVerbs: Record<string, string[]> = { dus: ['du', '-s'], lsr: ['ls', '-R'], rmr: ['-rm', '-r'] };
