// Adds to a build what only an installed package needs.
import { writeNotices } from './notices.js';
import { buildTypes } from './types.js';

buildTypes();
writeNotices();
