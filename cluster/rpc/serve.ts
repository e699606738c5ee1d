import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { CalfError, messageOf } from '../../dfs/errors.js';
import type { Home } from '../home.js';
import { LOOPBACK, publishPort } from './addresses.js';
import { answerGreeting, HANDSHAKE_LIMIT } from './handshake.js';
import type { Reply, Request } from './messages.js';
import { Wire } from './wire.js';

export interface Server {
  readonly port: number;
  close(): void;
}

/** Offers the methods of `handlers` to every process that knows the home's secret, under the name `nodeId`. */
export async function serve(home: Home, nodeId: string, handlers: object): Promise<Server> {
  home.prepare();
  const secret = home.secret();
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true });
  await once(server.listen(0, LOOPBACK), 'listening');
  const { port } = server.address() as AddressInfo;

  server.on('error', (error) => console.error(`Could not accept a connection: ${error.message}`));
  server.on('connection', (socket) => {
    const wire = new Wire(socket);
    const impatience = setTimeout(() => socket.destroy(), HANDSHAKE_LIMIT);
    sockets.add(socket);
    socket.on('data', (bytes) => wire.receive(bytes));
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      clearTimeout(impatience);
      sockets.delete(socket);
    });
    answerGreeting(wire, { secret, nodeId, port }, () => {
      clearTimeout(impatience);
      wire.expectFrames((id, body, payload) => {
        const [method, args, bytesFollow] = body as Request;
        if (typeof method !== 'string' || !Array.isArray(args)) throw new Error('garbled request');
        void answer(wire, id, () => invoke(handlers, method, bytesFollow ? [...args, payload] : args));
      });
    });
  });

  publishPort(home, nodeId, port);
  return {
    port,
    close(): void {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}

function invoke(handlers: object, method: string, args: unknown[]): unknown {
  const handler = method in Object.prototype ? undefined : Reflect.get(handlers, method);
  if (typeof handler !== 'function') throw new CalfError('EINVAL', `There is no method "${method}".`);
  return handler.apply(handlers, args);
}

async function answer(wire: Wire, id: number, work: () => unknown): Promise<void> {
  try {
    const result = await work();
    if (result instanceof Uint8Array) wire.send(id, ['bytes'] satisfies Reply, result);
    else wire.send(id, ['value', result] satisfies Reply);
  } catch (error) {
    const code = error instanceof CalfError ? error.code : undefined;
    if (!code) console.error(error);
    wire.send(id, ['error', messageOf(error), code] satisfies Reply);
  }
}
