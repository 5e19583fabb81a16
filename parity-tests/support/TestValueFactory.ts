import {
  Address,
  Authenticator,
  ConnectionSpec,
  Dns,
  type HostnameVerifier,
  InetSocketAddress,
  type OkHttpClient,
  Protocol,
  Proxy,
  type ProxySelector,
  Request,
  Route,
  Socket,
  SocketFactory,
} from '@okhttp-ts/okhttp';
import { Buffer, TimeUnit } from '@okhttp-ts/okio';
import { asBufferedSocket } from '../../okhttp/src/okhttp3/internal/connection/BufferedSocket';
import { ConnectionListener } from '../../okhttp/src/okhttp3/internal/connection/ConnectionListener';
import { RealCall } from '../../okhttp/src/okhttp3/internal/connection/RealCall';
import { RealConnection } from '../../okhttp/src/okhttp3/internal/connection/RealConnection';
import { RealConnectionPool } from '../../okhttp/src/okhttp3/internal/connection/RealConnectionPool';
import { RealRoutePlanner } from '../../okhttp/src/okhttp3/internal/connection/RealRoutePlanner';
import { RecordingProxySelector } from './RecordingProxySelector';
import { TaskFaker } from './TaskFaker';
import { localhostHandshakeCertificates } from './tls';

/** Makes addresses, routes and connections that touch no network. Its fields are the defaults. */
export class TestValueFactory {
  taskFaker = new TaskFaker();
  dns: Dns = Dns.SYSTEM;
  proxySelector: ProxySelector = new RecordingProxySelector();
  hostnameVerifier: HostnameVerifier = { verify: () => false };
  uriHost = 'example.com';
  uriPort = 1;

  /** An idle connection in `pool`, whose socket was never connected. */
  newConnection(pool: RealConnectionPool, route: Route, idleAtNanos = Infinity): RealConnection {
    const connection = new RealConnection({
      taskRunner: this.taskFaker.taskRunner,
      connectionPool: pool,
      route,
      rawSocket: new Socket(),
      javaNetSocket: new Socket(),
      handshake: null,
      protocol: Protocol.HTTP_2,
      socket: asBufferedSocket({ source: new Buffer(), sink: new Buffer(), cancel() {} }),
      pingIntervalMillis: 0,
      connectionListener: ConnectionListener.NONE,
    });
    connection.idleAtNs = idleAtNanos;
    pool.put(connection);
    return connection;
  }

  newConnectionPool({ maxIdleConnections = Infinity, keepAliveNanos = 100 } = {}): RealConnectionPool {
    const { taskRunner } = this.taskFaker;
    const { NONE } = ConnectionListener;
    return new RealConnectionPool(taskRunner, maxIdleConnections, keepAliveNanos, TimeUnit.NANOSECONDS, NONE);
  }

  newAddress(changes: Partial<Address.Options> = {}): Address {
    return new Address({
      uriHost: this.uriHost,
      uriPort: this.uriPort,
      dns: this.dns,
      socketFactory: SocketFactory.getDefault(),
      sslSocketFactory: null,
      hostnameVerifier: null,
      certificatePinner: null,
      proxyAuthenticator: Authenticator.NONE,
      proxy: null,
      protocols: [Protocol.HTTP_1_1],
      connectionSpecs: [ConnectionSpec.MODERN_TLS, ConnectionSpec.COMPATIBLE_TLS, ConnectionSpec.CLEARTEXT],
      proxySelector: this.proxySelector,
      ...changes,
    });
  }

  newHttpsAddress(changes: Partial<Address.Options> = {}): Address {
    const sslSocketFactory = localhostHandshakeCertificates().sslSocketFactory();
    return this.newAddress({ sslSocketFactory, hostnameVerifier: this.hostnameVerifier, ...changes });
  }

  newRoute(
    address = this.newAddress(),
    socketAddress = InetSocketAddress.createUnresolved(this.uriHost, this.uriPort),
  ): Route {
    return new Route(address, Proxy.NO_PROXY, socketAddress);
  }

  newCall(client: OkHttpClient, address = this.newAddress()): RealCall {
    return new RealCall(client, new Request({ url: address.url }), false);
  }

  newRoutePlanner(client: OkHttpClient, address = this.newAddress()): RealRoutePlanner {
    const call = this.newCall(client, address);
    return new RealRoutePlanner({
      ...client,
      connectionPool: client.connectionPool.delegate,
      socketConnectTimeoutMillis: client.connectTimeoutMillis,
      socketReadTimeoutMillis: client.readTimeoutMillis,
      address,
      call,
      request: call.request(),
    });
  }

  close(): void {
    this.taskFaker.close();
  }
}
