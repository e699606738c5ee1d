import { CalfError, type ErrorCode } from '../../../dfs/common/errors.js';
import type { Content } from '../../../dfs/file-system.js';
import { hadoopUserName } from '../../home/path-context.js';
import { extraCertificates, parseTokens, tokenFor } from './credentials.js';
import { Exchange, type Tls, trust } from './exchange.js';
import { encodePath, namenodesOf, PREFIX, type RemoteException, TOKEN_CHALLENGE } from './protocol.js';
import { RetryPolicy, TransientError } from './retry.js';

export type Query = { op: string } & Record<string, string | number | boolean | undefined>;

const CODES: Record<string, ErrorCode> = {
  FileNotFoundException: 'ENOENT',
  FileAlreadyExistsException: 'EEXIST',
  ParentNotDirectoryException: 'ENOTDIR',
  PathIsNotEmptyDirectoryException: 'ENOTEMPTY',
  AccessControlException: 'EACCES',
  SecurityException: 'EACCES',
  InvalidToken: 'EACCES',
  AlreadyBeingCreatedException: 'EBUSY',
  DSQuotaExceededException: 'ENOSPC',
  NSQuotaExceededException: 'ENOSPC',
  IllegalArgumentException: 'EINVAL',
  InvalidPathException: 'EINVAL',
  ParamException: 'EINVAL',
  QueryParamException: 'EINVAL',
};

/** A namenode says this, or a datanode that cannot reach it. Some servers wrap the exception, so its message counts too. */
const TRANSIENT_EXCEPTION = /^(Retriable|SafeMode|Standby|Connect|EOF|SocketTimeout)Exception$/;
const TRANSIENT_MESSAGE =
  /StandbyException|Name node is in safe mode|Failed to find datanode|^(Call From|DestHost:destPort) |could only be written to 0/;

/** A WebHDFS, which may have several namenodes: its redirects, its credentials and its errors. Each call is one try. */
export class Server {
  readonly retries: RetryPolicy;
  /** Each is `HOST:PORT`. */
  private readonly namenodes: string[];
  private readonly tls: Tls | undefined;
  private active: string;
  private askedForToken = false;
  private failedDatanode: string | undefined;

  constructor(
    root: string,
    private readonly env: NodeJS.ProcessEnv,
  ) {
    this.namenodes = namenodesOf(root);
    this.active = this.namenodes[0];
    this.tls = root.startsWith('swebhdfs:') ? trust(extraCertificates(env)) : undefined;
    const seconds = env.CALF_WEBHDFS_RETRY_SECONDS;
    if (seconds && !/^\d+(\.\d+)?$/.test(seconds))
      throw new CalfError('USAGE', `CALF_WEBHDFS_RETRY_SECONDS must be a number, not "${seconds}".`);
    this.retries = new RetryPolicy(this.namenodes.length, seconds ? Number(seconds) : undefined);
  }

  json<T>(method: string, path: string, query: Query): Promise<T> {
    return this.onActive(async (namenode) =>
      this.parse(await this.check(await this.ask(namenode, method, path, query))),
    );
  }

  /** One of the namenode's JMX beans, which are served beside WebHDFS. */
  bean<T>(name: string): Promise<{ beans?: T[] }> {
    return this.onActive(async (namenode) => {
      const url = this.url(namenode, `/jmx?qry=Hadoop:service=NameNode,name=${name}`);
      return this.parse(await this.check(await Exchange.start('GET', url, this.tls)));
    });
  }

  /** The namenode names a datanode, and the bytes travel in a second request, to that node. */
  async transfer(method: string, path: string, query: Query, content?: Content): Promise<Exchange> {
    // A namenode goes on naming a dead datanode for ten minutes.
    const excludedatanodes = this.failedDatanode;
    this.failedDatanode = undefined;
    const found = await this.onActive(async (namenode) => {
      const first = await this.ask(namenode, method, path, { ...query, excludedatanodes });
      const { statusCode, headers } = first.response;
      if (statusCode !== 307) return this.check(first);
      await first.text();
      return this.datanodeUrl(headers.location ?? '');
    });
    if (found instanceof Exchange) {
      if (content) throw this.notWebHdfs('an upload without a redirect');
      return found;
    }
    const second = await Exchange.start(method, found, this.tls, content).catch((error) => {
      if (!this.namenodes.includes(found.host)) this.failedDatanode = found.hostname;
      throw error;
    });
    return this.check(second);
  }

  notWebHdfs(how: string): CalfError {
    return new CalfError('UNAVAILABLE', `${this.active} answered ${how}, so it does not seem to speak WebHDFS.`);
  }

  /** After a transient failure, the next namenode has its turn. */
  private async onActive<T>(request: (namenode: string) => Promise<T>): Promise<T> {
    const { active, namenodes } = this;
    try {
      return await request(active);
    } catch (error) {
      if (error instanceof TransientError) this.active = namenodes[(namenodes.indexOf(active) + 1) % namenodes.length];
      throw error;
    }
  }

  private url(namenode: string, path: string): URL {
    return new URL(`${this.tls ? 'https' : 'http'}://${namenode}${path}`);
  }

  /** The namenode itself puts the token in a redirect, so we add nothing. */
  private datanodeUrl(location: string): URL {
    if (!/^https?:\/\//.test(location) || !URL.canParse(location)) throw this.notWebHdfs('with a redirect to nowhere');
    if (!this.tls || location.startsWith('https:')) return new URL(location);
    throw new CalfError('EACCES', `${this.active} redirects to plain HTTP, which a swebhdfs:// path does not allow.`);
  }

  private async ask(namenode: string, method: string, path: string, query: Query): Promise<Exchange> {
    const named = tokenFor(namenode, this.env.CALF_WEBHDFS_TOKEN);
    const forHistory = parseTokens(this.env.CALF_WEBHDFS_TOKEN).find(({ hosts }) => !hosts)?.token;
    const delegation = named ?? (this.askedForToken && isLoopback(namenode) ? forHistory : undefined);
    // Hadoop's token says whose it is.
    const user = named ? undefined : hadoopUserName(this.env);
    const url = this.url(namenode, PREFIX + encodePath(path));
    for (const [name, value] of Object.entries({ ...query, 'user.name': user, delegation })) {
      if (value !== undefined) url.searchParams.set(name, String(value));
    }
    const exchange = await Exchange.start(method, url, this.tls);
    if (delegation || !forHistory || !isOwnChallenge(exchange)) return exchange;
    await exchange.text();
    this.askedForToken = true;
    return this.ask(namenode, method, path, query);
  }

  private async parse<T>(exchange: Exchange): Promise<T> {
    const text = await exchange.text();
    try {
      return JSON.parse(text || '{}');
    } catch {
      throw this.notWebHdfs('with something other than JSON');
    }
  }

  private async check(exchange: Exchange): Promise<Exchange> {
    const { statusCode = 0 } = exchange.response;
    if (statusCode < 300) {
      this.retries.state = 'up';
      return exchange;
    }
    const { exception = '', message = '' } = parseException(await exchange.text());
    const { host } = exchange.url;
    // A datanode appends a stack trace, and any server may repeat the URL.
    const tokens = parseTokens(this.env.CALF_WEBHDFS_TOKEN).flatMap(({ token }) => [token, encodeURIComponent(token)]);
    const line = tokens.reduce((text, token) => text.replaceAll(token, 'TOKEN'), message).split('\n')[0];
    const problem = `${host}: ${line || exception || `HTTP ${statusCode}`}`;
    if (/StandbyException/.test(exception + line) && this.namenodes.length === 1) {
      throw new TransientError(`${problem}\nName both namenodes, as in webhdfs://HOST1:9870,HOST2:9870/path.`);
    }
    if (exception && this.retries.state === 'unknown') this.retries.state = 'up';
    // Hadoop reports a file in the middle of a path as a matter of access. HttpFS answers most errors with 500.
    const code = /\(is not a directory\)/.test(line) ? 'ENOTDIR' : CODES[exception];
    const isTransient = code ? /StandbyException/.test(line) : statusCode >= 500 || TRANSIENT_MESSAGE.test(line);
    if (isTransient || TRANSIENT_EXCEPTION.test(exception)) throw new TransientError(problem);
    if (statusCode === 401) {
      const advice = isOwnChallenge(exchange)
        ? 'Set CALF_WEBHDFS_TOKEN to the token that its calf history printed'
        : `calf cannot use Kerberos, but takes a delegation token: set CALF_WEBHDFS_TOKEN=${this.active}=TOKEN`;
      throw new CalfError('EACCES', `${host} refused access. ${advice}.`);
    }
    if (exception) throw new CalfError(code ?? 'EIO', problem);
    const error = this.notWebHdfs(`HTTP ${statusCode}`);
    // A namenode that is starting may answer with a bare 404 for a moment.
    throw statusCode === 404 && exchange.url.pathname.startsWith(PREFIX) ? new TransientError(error.message) : error;
  }
}

function isLoopback(address: string): boolean {
  return /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/.test(address);
}

/** Only a `calf history` on this machine gets the token that names no host. */
function isOwnChallenge({ url, response }: Exchange): boolean {
  return isLoopback(url.host) && response.headers['www-authenticate'] === TOKEN_CHALLENGE;
}

function parseException(text: string): Partial<RemoteException['RemoteException']> {
  try {
    const { exception, message } = JSON.parse(text).RemoteException;
    return { exception: `${exception ?? ''}`, message: `${message ?? ''}` };
  } catch {
    return {};
  }
}
