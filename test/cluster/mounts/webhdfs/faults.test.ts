import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { WebHdfsFileSystem } from '../../../../cluster/mounts/webhdfs/file-system.js';
import { readAll, rejects } from '../../../support/file-system-suite.js';
import { exception, hangUp, MockHdfs } from '../../../support/mock-hdfs.js';

const DIGITS = Buffer.from('0123456789');
const BRIEFLY = { CALF_WEBHDFS_RETRY_SECONDS: '0.2' };
const atDatanode = (op) => (call) => call.op === op && call.atDatanode;
const afterServing = async (response, serve) => {
  await serve();
  response.destroy();
};
const bare404 = (response) => response.writeHead(404).end('<h1>Not Found</h1>');
const breakOff = (response) => response.write('0123', () => response.destroy());

/** A test against a server that holds /f. It also checks that every fault that the test set has happened. */
function against(title, use, env = { CALF_WEBHDFS_RETRY_SECONDS: '60' }) {
  test(title, async () => {
    const hdfs = await new MockHdfs().start();
    hdfs.files.set('/f', DIGITS);
    try {
      await use(hdfs, new WebHdfsFileSystem(hdfs.root, env));
      assert.ok(hdfs.faults.every(({ times }) => times === 0 || (times === Infinity && hdfs.faultCount > 0)));
    } finally {
      hdfs.stop();
    }
  });
}

const TRANSIENT = {
  RetriableException: exception('RetriableException', 'NameNode still not started'),
  'safe mode': exception('SafeModeException', 'Name node is in safe mode.'),
  'a 503': (response) => response.writeHead(503).end('<h1>Service Unavailable</h1>'),
  'the bare 404 of a server that is starting': bare404,
  'a dropped connection': hangUp,
};
for (const [name, answer] of Object.entries(TRANSIENT)) {
  against(`every request is repeated after ${name}`, async (hdfs, fs) => {
    for (const op of ['GETFILESTATUS', 'LISTSTATUS', 'MKDIRS', 'CREATE', 'RENAME', 'OPEN', 'APPEND', 'DELETE'])
      hdfs.fail(op, answer);
    for (const op of ['CREATE', 'OPEN']) hdfs.fail(atDatanode(op), answer);
    await fs.mkdir('/d');
    await fs.create('/d/new', [DIGITS, DIGITS].values());
    await fs.append('/d/new', [DIGITS]);
    await fs.remove('/f');
    assert.is((await fs.list('/d')).length, 1);
    assert.is(`${await readAll(fs, '/d/new')}`, `${DIGITS}`.repeat(3));
    assert.equal([...hdfs.files.keys()], ['/', '/d', '/d/new']);
  });
}

against(
  'a namenode that restarts is waited for, once it has answered',
  async (hdfs, fs) => {
    await fs.status('/f');
    hdfs.stop();
    setTimeout(() => hdfs.start(undefined, hdfs.port), 1500);
    assert.is((await fs.status('/f')).size, 10);
  },
  {},
);

against(
  'retries end, and name the server',
  async (hdfs, fs) => {
    hdfs.fail('GETFILESTATUS', hangUp, Infinity);
    assert.match(await fs.status('/f').catch(String), 'No answer from WebHDFS at 127.0.0.1:');
    assert.ok(hdfs.faultCount > 1 && hdfs.faultCount < 10);
  },
  BRIEFLY,
);

against("a refusal is not repeated, even with HttpFS's status 500", async (hdfs, fs) => {
  hdfs.fail('MKDIRS', exception('AccessControlException', 'Permission denied', 500));
  await rejects(fs.mkdir('/d', { parents: true }), 'EACCES');
  assert.is(hdfs.requests.length, 1);
});

against('a rename, removal or upload whose answer was lost has succeeded', async (hdfs, fs) => {
  for (const matches of ['RENAME', 'DELETE', atDatanode('CREATE')]) hdfs.fail(matches, afterServing);
  await fs.rename('/f', '/g');
  await fs.remove('/g');
  await fs.create('/h', [DIGITS]);
  assert.equal([...hdfs.files.keys()], ['/', '/h']);
});

against('an append whose answer was lost is not sent twice', async (hdfs, fs) => {
  hdfs.fail(atDatanode('APPEND'), afterServing);
  await rejects(fs.append('/f', [DIGITS]), 'UNAVAILABLE');
  assert.is(hdfs.files.get('/f').length, 20);
});

against('a long upload that fails leaves no file, not even a short one', async (hdfs, fs) => {
  hdfs.fail(atDatanode('CREATE'), afterServing);
  await rejects(
    fs.create(
      '/long',
      Array(20)
        .fill(Buffer.alloc(2 ** 20))
        .values(),
    ),
    'UNAVAILABLE',
  );
  assert.equal([...hdfs.files.keys()], ['/', '/f']);
});

against('a download that breaks off goes on from where it was', async (hdfs, fs) => {
  hdfs.fail(atDatanode('OPEN'), breakOff);
  assert.is(`${await readAll(fs, '/f')}`, `${DIGITS}`);
  assert.is(hdfs.requests.at(-1).query.offset, '4');
});

against('but not in a file that has been replaced', async (hdfs, fs) => {
  hdfs.fail(atDatanode('OPEN'), (response) => breakOff(response, hdfs.modified++));
  await rejects(readAll(fs, '/f'), 'EIO');
});

against(
  'a download that always breaks off is an error',
  async (hdfs, fs) => {
    hdfs.fail(atDatanode('OPEN'), breakOff);
    hdfs.fail(atDatanode('OPEN'), hangUp, Infinity);
    await rejects(readAll(fs, '/f'), 'UNAVAILABLE');
  },
  BRIEFLY,
);

against('a download that ends early is an error', async (hdfs, fs) => {
  hdfs.fail('OPEN', (response) => response.end('short'));
  await rejects(readAll(fs, '/f'), 'EIO');
});

against('a datanode that does not answer is excluded from the next try', async (hdfs, fs) => {
  const dead = await new MockHdfs().start();
  dead.fail('OPEN', hangUp);
  hdfs.fail('OPEN', (response) => response.writeHead(307, { location: `${dead.datanode}/?op=OPEN` }).end());
  await readAll(fs, '/f').finally(() => dead.stop());
  assert.is(hdfs.requests.at(-2).query.excludedatanodes, '127.0.0.1');
});

against('a listing cannot lead out of its directory', async (hdfs, fs) => {
  const listing = { FileStatuses: { FileStatus: [hdfs.statusOf('/f', '../x')] } };
  hdfs.fail('LISTSTATUS', (response) => response.end(JSON.stringify(listing)));
  await rejects(fs.list('/d'), 'UNAVAILABLE');
});

against(
  "another server's 404 is not taken for a missing file",
  async (hdfs, fs) => {
    hdfs.fail('GETFILESTATUS', bare404, Infinity);
    assert.match(await fs.status('/f').catch(String), 'does not seem to speak WebHDFS');
  },
  {},
);

against("Hadoop 3.3's capacity comes from its metrics", async (hdfs, fs) => {
  hdfs.fail('GETSTATUS', exception('IllegalArgumentException', 'Invalid value for webhdfs parameter "op"', 400), 2);
  for (const beans of [[{ CapacityTotal: 9, CapacityUsed: 2, CapacityRemaining: 6 }], []])
    hdfs.fail(
      ({ path }) => path === '/jmx',
      (response) => response.end(JSON.stringify({ beans })),
    );
  assert.equal(await fs.space(), { capacity: 9, used: 2, available: 6 });
  assert.match(await fs.space().catch(String), 'does not tell its capacity');
});

against('on HttpFS a file can be replaced, and the old one stays if that fails', async (hdfs, fs) => {
  hdfs.ignoresRenameOptions = true;
  await fs.create('/f', [Buffer.from('new')], { overwrite: true });
  assert.equal([...hdfs.files].map(String), ['/,', '/f,new']);

  const intoFreeName = ({ op, query }) => op === 'RENAME' && query.destination === '/f' && !hdfs.files.has('/f');
  hdfs.fail(intoFreeName, exception('IOException'));
  await rejects(fs.create('/f', [DIGITS], { overwrite: true }), 'EIO');
  assert.equal([...hdfs.files].map(String), ['/,', '/f,new']);
});

test.run();
